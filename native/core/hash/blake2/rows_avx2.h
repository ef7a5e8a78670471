/* What rows.h needs, with a row in one vector: of 128 bits for 32-bit words, or else of 256. */
#if BLAKE_BITS == 32
#include "hash/simd/avx2_half.h"
#else
#include "hash/simd/avx2.h"
#endif

#include "hash/blake2/round.h"

enum { WIDTH = 4, PARTS = 1 };

#if BLAKE_BITS == 32
typedef float real;
#define FILL(x) (word) _mm_set1_ps(x)
#define SWAP_HALVES(x) PERMUTE(x, 0x4e)
#define PERMUTE(x, control) (word) _mm_shuffle_epi32((vector)(x), control)
#define BLEND(x, y, mask32, mask64) (word) _mm_blend_epi32((vector)(x), (vector)(y), mask32)
#else
typedef double real;
#define FILL(x) (word) _mm256_set1_pd(x)
#define SWAP_HALVES(x) (word) _mm256_permute2x128_si256((vector)(x), (vector)(x), 1)
#define PERMUTE(x, control) (word) _mm256_permute4x64_epi64((vector)(x), control)
#define BLEND(x, y, mask32, mask64) (word) _mm256_blend_epi32((vector)(x), (vector)(y), mask64)
#endif

KERNEL_TARGET HG_INLINE void turn_row(word row[PARTS], int by) {
  *row = by == 1 ? PERMUTE(*row, 0x39) : by == 2 ? SWAP_HALVES(*row) : PERMUTE(*row, 0x93);
}

/* A load that fills all lanes needs no shuffle, and the rounds need the units that shuffle. */
KERNEL_TARGET HG_INLINE word gather(const uint8_t *block, const int indexes[WIDTH]) {
  word filled[WIDTH];
  HG_UNROLL
  for (int i = 0; i < WIDTH; i++) {
    real bits; /* for an integer, GCC would load and then shuffle */
    memcpy(&bits, block + sizeof bits * (size_t)indexes[i], sizeof bits);
    filled[i] = FILL(bits);
    SETTLE(filled[i]);
  }
  return BLEND(BLEND(filled[0], filled[1], 0x2, 0x0c), BLEND(filled[2], filled[3], 0x8, 0xc0), 0xc,
               0xf0);
}
