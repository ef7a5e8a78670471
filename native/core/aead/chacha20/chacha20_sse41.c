#include "aead/chacha20/chacha20.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define HELPER HG_TARGET("sse4.1") HG_INLINE
#define KERNEL HG_TARGET("sse4.1") static
#define LANES 1
#define MAX_SETS 4
#define GROUPS 1

typedef uint32_t word __attribute__((vector_size(16)));

#define SHUFFLE(x, order) (word) _mm_shuffle_epi32((__m128i)(x), order)
#define UNPACK(half, bits, x, y) (word) _mm_unpack##half##_epi##bits((__m128i)(x), (__m128i)(y))

HELPER word broadcast_row(const uint32_t words[4]) {
  return (word){words[0], words[1], words[2], words[3]};
}

/* Whole bytes move in one shuffle, whose control is the byte numbers, rotated. */
HELPER word rotate(word x, int count) {
  const word bytes = {0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c};
  if (count % 8 != 0)
    return HG_ROTL32(x, count);
  word control = HG_ROTL32(bytes, count);
  HG_KEEP_SHUFFLE(control);
  return (word)_mm_shuffle_epi8((__m128i)x, (__m128i)control);
}

HELPER word lane_numbers(void) {
  return (word){0};
}

HELPER void rows_to_blocks(word set[4]) {
  (void)set;
}

#include "aead/chacha20/vector.h"

const hg_chacha20_kernel hg_chacha20_sse41 = {"sse4.1",  HG_CPU_SSE41, BURST,       STRIDE,
                                              keystream, bulk,         bulk_and_mac};
#endif
