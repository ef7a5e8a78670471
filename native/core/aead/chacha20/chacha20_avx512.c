#include "aead/chacha20/chacha20.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define HELPER HG_TARGET(HG_AVX512) HG_INLINE
#define KERNEL HG_TARGET(HG_AVX512) static
#define LANES 4
#define MAX_SETS 8
#define GROUPS 2

typedef uint32_t word __attribute__((vector_size(64)));

#define SHUFFLE(x, order) (word) _mm512_shuffle_epi32((__m512i)(x), (_MM_PERM_ENUM)(order))
#define UNPACK(half, bits, x, y) (word) _mm512_unpack##half##_epi##bits((__m512i)(x), (__m512i)(y))
#define PICK_LANES(x, y, order) (word) _mm512_shuffle_i32x4((__m512i)(x), (__m512i)(y), order)

HELPER word rotate(word x, int count) {
  return HG_ROTL32(x, count);
}

HELPER word broadcast_row(const uint32_t words[4]) {
  return (word)_mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)words));
}

HELPER word lane_numbers(void) {
  return (word){0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0};
}

HELPER void rows_to_blocks(word set[4]) {
  enum { LOW = 0x44, HIGH = 0xee, EVEN = 0x88, ODD = 0xdd };
  word low_ab = PICK_LANES(set[0], set[1], LOW), high_ab = PICK_LANES(set[0], set[1], HIGH);
  word low_cd = PICK_LANES(set[2], set[3], LOW), high_cd = PICK_LANES(set[2], set[3], HIGH);
  set[0] = PICK_LANES(low_ab, low_cd, EVEN);
  set[1] = PICK_LANES(low_ab, low_cd, ODD);
  set[2] = PICK_LANES(high_ab, high_cd, EVEN);
  set[3] = PICK_LANES(high_ab, high_cd, ODD);
}

#include "aead/chacha20/vector.h"

const hg_chacha20_kernel hg_chacha20_avx512 = {"avx512",  HG_CPU_AVX512, BURST, STRIDE,
                                               keystream, bulk,          NULL};
#endif
