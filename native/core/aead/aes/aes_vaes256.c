#include "aead/aes/aes.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define FEATURES "avx2,aes,pclmul,vaes,vpclmulqdq"
#define HELPER HG_TARGET(FEATURES) HG_INLINE
#define KERNEL HG_TARGET(FEATURES) static
#define INTRINSIC(name) _mm256_##name
#define LANES 2

typedef __m256i vector;

HELPER vector broadcast(__m128i block) {
  return _mm256_broadcastsi128_si256(block);
}

HELPER vector widen(__m128i block) {
  return _mm256_zextsi128_si256(block);
}

HELPER __m128i fold(vector x) {
  return _mm256_castsi256_si128(x) ^ _mm256_extracti128_si256(x, 1);
}

HELPER vector lane_numbers(void) {
  return (vector){0, 0, 1, 0};
}

#include "aead/aes/unmasked.h"
#include "aead/aes/x86.h"

#include "aead/aes/vector.h"

const hg_aes_kernel hg_aes_vaes256 = {"vaes-avx2", HG_CPU_VAES | HG_CPU_VPCLMUL, expand, ctr, gcm};
#endif
