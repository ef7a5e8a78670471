/* Word operations on 16 or 8 lanes; see scalar.h and avx2.h. */
#ifndef HG_SIMD_AVX512_H
#define HG_SIMD_AVX512_H

#include <immintrin.h>

#include "cpu/cpu.h"

typedef __m512i vector;
#include "hash/simd/vector.h"

#define KERNEL_TARGET HG_TARGET(HG_AVX512)

#define TERNARY(a, b, c, table) \
  ((__typeof__((a) ^ (b)))_mm512_ternarylogic_epi64((vector)(a), (vector)(b), (vector)(c), table))

#define ROTR32 HG_ROTR32
#define ROTR64 HG_ROTR64
#define XOR3(a, b, c) TERNARY(a, b, c, 0x96)
#define XOR_ANDNOT(a, b, c) TERNARY(a, b, c, 0xd2)
#define CHOOSE(a, b, c) TERNARY(a, b, c, 0xca)
#define MAJORITY(a, b, c) TERNARY(a, b, c, 0xe8)

KERNEL_TARGET HG_INLINE vector shuffle_bytes(vector x, __m128i pattern) {
  return _mm512_shuffle_epi8(x, _mm512_broadcast_i32x4(pattern));
}

/* One step of a transposition: vectors `distance` apart exchange 32-bit words, 64-bit words or
 * 128-bit quarters. */
KERNEL_TARGET HG_INLINE void exchange(vector v[8], int distance, int bits) {
  const vector first = _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13);
  const vector second = _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15);
  HG_UNROLL
  for (int i = 0; i < 8; i++) {
    if (i & distance)
      continue;
    vector a = v[i], b = v[i + distance];
    v[i] = bits == 32   ? _mm512_unpacklo_epi32(a, b)
           : bits == 64 ? _mm512_unpacklo_epi64(a, b)
                        : _mm512_permutex2var_epi64(a, first, b);
    v[i + distance] = bits == 32   ? _mm512_unpackhi_epi32(a, b)
                      : bits == 64 ? _mm512_unpackhi_epi64(a, b)
                                   : _mm512_permutex2var_epi64(a, second, b);
  }
}

/* Transposes the 8 by 8 words in each half of eight vectors. */
KERNEL_TARGET HG_INLINE void transpose_halves(vector v[8]) {
  exchange(v, 1, 32);
  exchange(v, 2, 64);
  exchange(v, 4, 128);
  HG_UNROLL
  for (int i = 1; i < 8; i += 4) {
    vector swapped = v[i];
    v[i] = v[i + 1];
    v[i + 1] = swapped;
  }
}

KERNEL_TARGET HG_INLINE vector load_halves(const uint8_t *low, const uint8_t *high) {
  vector wide = _mm512_castsi256_si512(_mm256_loadu_si256((const __m256i *)low));
  return _mm512_inserti64x4(wide, _mm256_loadu_si256((const __m256i *)high), 1);
}

KERNEL_TARGET HG_INLINE void store_halves(uint8_t *low, uint8_t *high, vector v) {
  _mm256_storeu_si256((__m256i *)low, _mm512_castsi512_si256(v));
  _mm256_storeu_si256((__m256i *)high, _mm512_extracti64x4_epi64(v, 1));
}

KERNEL_TARGET HG_INLINE void load_lanes32(word32 words[16], const uint8_t *const in[],
                                          size_t offset) {
  HG_UNROLL
  for (int i = 0; i < 16; i += 8) {
    vector v[8];
    HG_UNROLL
    for (int lane = 0; lane < 8; lane++)
      v[lane] = load_halves(in[lane] + offset + 4 * i, in[lane + 8] + offset + 4 * i);
    transpose_halves(v);
    HG_UNROLL
    for (int j = 0; j < 8; j++)
      words[i + j] = (word32)v[j];
  }
}

KERNEL_TARGET HG_INLINE void load_lanes64(word64 words[8], const uint8_t *const in[],
                                          size_t offset) {
  vector v[8];
  HG_UNROLL
  for (int i = 0; i < 8; i++) {
    size_t at = offset + (size_t)i / 4 * 32;
    v[i] = load_halves(in[i % 4] + at, in[i % 4 + 4] + at);
  }
  exchange(v, 1, 64);
  exchange(v, 2, 128);
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    words[i] = (word64)v[i];
}

KERNEL_TARGET HG_INLINE void store_lanes32(uint8_t *out, size_t stride, const word32 words[8]) {
  vector v[8];
  memcpy(v, words, sizeof v);
  transpose_halves(v);
  HG_UNROLL
  for (size_t lane = 0; lane < 8; lane++)
    store_halves(out + lane * stride, out + (lane + 8) * stride, v[lane]);
}

KERNEL_TARGET HG_INLINE void store_lanes64(uint8_t *out, size_t stride, const word64 words[4]) {
  vector v[8] = {(vector)words[0], (vector)words[1], (vector)words[2], (vector)words[3]};
  exchange(v, 1, 64);
  exchange(v, 2, 128);
  HG_UNROLL
  for (size_t lane = 0; lane < 4; lane++)
    store_halves(out + lane * stride, out + (lane + 4) * stride, v[lane]);
}

#endif
