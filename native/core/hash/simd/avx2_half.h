/* Operations on four 32-bit words, in half an AVX2 register; see scalar.h. */
#include <immintrin.h>

typedef __m128i vector;
#include "hash/simd/vector.h"

#define KERNEL_TARGET HG_TARGET("avx2")

/* As in avx2.h. */
KERNEL_TARGET HG_INLINE word32 rotate32(word32 x, int count) {
  if (count % 8 != 0)
    return HG_ROTR32(x, count);
  word32 byte_numbers = {0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c};
  vector control = (vector)HG_ROTR32(byte_numbers, count);
  return (word32)HG_ONE_SHUFFLE(_mm_shuffle_epi8, (vector)x, control);
}

#define ROTR32 rotate32
