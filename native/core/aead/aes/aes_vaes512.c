#include "aead/aes/aes.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define FEATURES HG_AVX512 ",aes,pclmul,vaes,vpclmulqdq"
#define HELPER HG_TARGET(FEATURES) HG_INLINE
#define KERNEL HG_TARGET(FEATURES) static
#define INTRINSIC(name) _mm512_##name
#define LANES 4

typedef __m512i vector;

HELPER vector broadcast(__m128i block) {
  return _mm512_broadcast_i32x4(block);
}

HELPER vector widen(__m128i block) {
  return _mm512_zextsi128_si512(block);
}

HELPER __m128i fold(vector x) {
  __m256i half = _mm512_castsi512_si256(x) ^ _mm512_extracti64x4_epi64(x, 1);
  return _mm256_castsi256_si128(half) ^ _mm256_extracti128_si256(half, 1);
}

HELPER vector lane_numbers(void) {
  return (vector){0, 0, 1, 0, 2, 0, 3, 0};
}

HELPER __mmask64 byte_mask(size_t length) {
  return ((uint64_t)1 << length) - 1;
}

HELPER vector load_part(const uint8_t *in, size_t length) {
  return _mm512_maskz_loadu_epi8(byte_mask(length), in);
}

HELPER void store_part(uint8_t *out, vector x, size_t length) {
  _mm512_mask_storeu_epi8(out, byte_mask(length), x);
}

HELPER vector first_bytes(vector x, size_t length) {
  return _mm512_maskz_mov_epi8(byte_mask(length), x);
}

#include "aead/aes/x86.h"

#include "aead/aes/vector.h"

const hg_aes_kernel hg_aes_vaes512 = {"vaes-avx512", HG_CPU_AVX512 | HG_CPU_VAES | HG_CPU_VPCLMUL,
                                      expand, ctr, gcm};
#endif
