/* Word operations on 8 or 4 lanes; see scalar.h. */
#ifndef HG_SIMD_AVX2_H
#define HG_SIMD_AVX2_H

#include <immintrin.h>

typedef __m256i vector;
#include "hash/simd/vector.h"

#define KERNEL_TARGET HG_TARGET("avx2")

KERNEL_TARGET HG_INLINE vector shuffle_bytes(vector x, __m128i pattern) {
  return _mm256_shuffle_epi8(x, _mm256_broadcastsi128_si256(pattern));
}

/* By whole bytes, a rotation is one shuffle instead of three operations. Its control is the byte
 * numbers, rotated. */
#define BYTE_NUMBERS \
  ((word64){0x0706050403020100, 0x0f0e0d0c0b0a0908, 0x0706050403020100, 0x0f0e0d0c0b0a0908})

KERNEL_TARGET HG_INLINE vector rotate_bytes(vector x, vector control) {
  return HG_ONE_SHUFFLE(_mm256_shuffle_epi8, x, control);
}

KERNEL_TARGET HG_INLINE word32 rotate32(word32 x, int count) {
  if (count % 8 != 0)
    return HG_ROTR32(x, count);
  return (word32)rotate_bytes((vector)x, (vector)HG_ROTR32((word32)BYTE_NUMBERS, count));
}

KERNEL_TARGET HG_INLINE word64 rotate64(word64 x, int count) {
  if (count == 63) /* more units add than shift */
    return x >> 63 | (x + x);
  if (count % 8 != 0)
    return HG_ROTR64(x, count);
  return (word64)rotate_bytes((vector)x, (vector)HG_ROTR64(BYTE_NUMBERS, count));
}

/* Keeps the operations that it follows in the order written. */
#if HG_X86_ASM
#define PIN_ORDER(x) __asm__ __volatile__("" : "+x"(x))
#endif

#define ROTR32 rotate32
#define ROTR64 rotate64
#define XOR3(a, b, c) ((a) ^ (b) ^ (c))
#define XOR_ANDNOT(a, b, c) ((a) ^ (~(b) & (c)))
#define CHOOSE(a, b, c) ((c) ^ ((a) & ((b) ^ (c))))
#define MAJORITY(a, b, c) ((b) ^ (((a) ^ (b)) & ((b) ^ (c))))

/* Transposes the 4 by 4 words in each half of four vectors. */
KERNEL_TARGET HG_INLINE void transpose_halves(vector v[4]) {
  vector low01 = _mm256_unpacklo_epi32(v[0], v[1]), high01 = _mm256_unpackhi_epi32(v[0], v[1]);
  vector low23 = _mm256_unpacklo_epi32(v[2], v[3]), high23 = _mm256_unpackhi_epi32(v[2], v[3]);
  v[0] = _mm256_unpacklo_epi64(low01, low23);
  v[1] = _mm256_unpackhi_epi64(low01, low23);
  v[2] = _mm256_unpacklo_epi64(high01, high23);
  v[3] = _mm256_unpackhi_epi64(high01, high23);
}

KERNEL_TARGET HG_INLINE vector load_halves(const uint8_t *low, const uint8_t *high) {
  return _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
}

/* Reads 64 bytes from each lane's input, so that words[i] holds word i of every lane. */
KERNEL_TARGET HG_INLINE void load_lanes32(word32 words[16], const uint8_t *const in[],
                                          size_t offset) {
  HG_UNROLL
  for (int i = 0; i < 16; i += 4) {
    vector v[4];
    HG_UNROLL
    for (int lane = 0; lane < 4; lane++)
      v[lane] = load_halves(in[lane] + offset + 4 * i, in[lane + 4] + offset + 4 * i);
    transpose_halves(v);
    HG_UNROLL
    for (int j = 0; j < 4; j++)
      words[i + j] = (word32)v[j];
  }
}

KERNEL_TARGET HG_INLINE void load_lanes64(word64 words[8], const uint8_t *const in[],
                                          size_t offset) {
  HG_UNROLL
  for (int i = 0; i < 8; i += 2) {
    vector even = load_halves(in[0] + offset + 8 * i, in[2] + offset + 8 * i);
    vector odd = load_halves(in[1] + offset + 8 * i, in[3] + offset + 8 * i);
    words[i] = (word64)_mm256_unpacklo_epi64(even, odd);
    words[i + 1] = (word64)_mm256_unpackhi_epi64(even, odd);
  }
}

/* The reverse, for 32 bytes of each lane: lane l goes to out + l * stride. */
KERNEL_TARGET HG_INLINE void store_lanes32(uint8_t *out, size_t stride, const word32 words[8]) {
  HG_UNROLL
  for (int i = 0; i < 8; i += 4) {
    vector v[4] = {(vector)words[i], (vector)words[i + 1], (vector)words[i + 2],
                   (vector)words[i + 3]};
    transpose_halves(v);
    HG_UNROLL
    for (size_t lane = 0; lane < 4; lane++) {
      uint8_t *low = out + lane * stride + 4 * i;
      _mm256_storeu2_m128i((__m128i *)(low + 4 * stride), (__m128i *)low, v[lane]);
    }
  }
}

KERNEL_TARGET HG_INLINE void store_lanes64(uint8_t *out, size_t stride, const word64 words[4]) {
  HG_UNROLL
  for (int i = 0; i < 4; i += 2) {
    uint8_t *first = out + 8 * i;
    vector a = (vector)words[i], b = (vector)words[i + 1];
    _mm256_storeu2_m128i((__m128i *)(first + 2 * stride), (__m128i *)first,
                         _mm256_unpacklo_epi64(a, b));
    _mm256_storeu2_m128i((__m128i *)(first + 3 * stride), (__m128i *)(first + stride),
                         _mm256_unpackhi_epi64(a, b));
  }
}

#endif
