#include "aead/chacha20/chacha20.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define HELPER HG_TARGET("avx2") HG_INLINE
#define KERNEL HG_TARGET("avx2") static
#define LANES 2
#define MAX_SETS 4
#define GROUPS 1

typedef uint32_t word __attribute__((vector_size(32)));

#define SHUFFLE(x, order) (word) _mm256_shuffle_epi32((__m256i)(x), order)
#define UNPACK(half, bits, x, y) (word) _mm256_unpack##half##_epi##bits((__m256i)(x), (__m256i)(y))
#define PICK_LANES(x, y, order) (word) _mm256_permute2x128_si256((__m256i)(x), (__m256i)(y), order)

HELPER word broadcast_row(const uint32_t words[4]) {
  return (word)_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)words));
}

/* Whole bytes move in one shuffle, whose control is the byte numbers, rotated. */
HELPER word rotate(word x, int count) {
  const word bytes = {0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c,
                      0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c};
  if (count % 8 != 0)
    return HG_ROTL32(x, count);
  return (word)HG_ONE_SHUFFLE(_mm256_shuffle_epi8, (__m256i)x, (__m256i)HG_ROTL32(bytes, count));
}

HELPER word lane_numbers(void) {
  return (word){0, 0, 0, 0, 1, 0, 0, 0};
}

HELPER void rows_to_blocks(word set[4]) {
  enum { LOW = 0x20, HIGH = 0x31 };
  word a = set[0], b = set[1], c = set[2], d = set[3];
  set[0] = PICK_LANES(a, b, LOW);
  set[1] = PICK_LANES(c, d, LOW);
  set[2] = PICK_LANES(a, b, HIGH);
  set[3] = PICK_LANES(c, d, HIGH);
}

#include "aead/chacha20/vector.h"

const hg_chacha20_kernel hg_chacha20_avx2 = {"avx2",    HG_CPU_AVX2, BURST,       STRIDE,
                                             keystream, bulk,        bulk_and_mac};
#endif
