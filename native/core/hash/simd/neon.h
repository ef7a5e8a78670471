/* Word operations on 4 or 2 lanes; see scalar.h and avx2.h. */
#ifndef HG_SIMD_NEON_H
#define HG_SIMD_NEON_H

#include "cpu/neon.h"

typedef uint8x16_t vector;
#include "hash/simd/vector.h"

#ifndef KERNEL_TARGET
#define KERNEL_TARGET
#endif

#define ROTR32(x, count) ((word32)hg_neon_rotr32((uint32x4_t)(x), count))
#define ROTR64(x, count) ((word64)hg_neon_rotr64((uint64x2_t)(x), count))
#define CHOOSE(a, b, c) ((c) ^ ((a) & ((b) ^ (c))))
#define REVERSE_WORDS(x, size) ((size) == 4 ? vrev32q_u8(x) : vrev64q_u8(x))

/* Pairs the first (1) or second (2) words of each pair in two vectors. */
#define PAIR(which, type, suffix, x, y) ((vector)vtrn##which##q_##suffix((type)(x), (type)(y)))
#define PAIR32(which, x, y) PAIR(which, uint32x4_t, u32, x, y)
#define PAIR64(which, x, y) PAIR(which, uint64x2_t, u64, x, y)

HG_INLINE void transpose(vector v[4]) {
  vector even01 = PAIR32(1, v[0], v[1]), odd01 = PAIR32(2, v[0], v[1]);
  vector even23 = PAIR32(1, v[2], v[3]), odd23 = PAIR32(2, v[2], v[3]);
  v[0] = PAIR64(1, even01, even23);
  v[1] = PAIR64(1, odd01, odd23);
  v[2] = PAIR64(2, even01, even23);
  v[3] = PAIR64(2, odd01, odd23);
}

HG_INLINE void load_lanes32(word32 words[16], const uint8_t *const in[], size_t offset) {
  HG_UNROLL
  for (int i = 0; i < 16; i += 4) {
    size_t at = offset + 4 * (size_t)i;
    vector v[4] = {vld1q_u8(in[0] + at), vld1q_u8(in[1] + at), vld1q_u8(in[2] + at),
                   vld1q_u8(in[3] + at)};
    transpose(v);
    HG_UNROLL
    for (int j = 0; j < 4; j++)
      words[i + j] = (word32)v[j];
  }
}

HG_INLINE void load_lanes64(word64 words[8], const uint8_t *const in[], size_t offset) {
  HG_UNROLL
  for (int i = 0; i < 8; i += 2) {
    vector first = vld1q_u8(in[0] + offset + 8 * i), second = vld1q_u8(in[1] + offset + 8 * i);
    words[i] = (word64)PAIR64(1, first, second);
    words[i + 1] = (word64)PAIR64(2, first, second);
  }
}

HG_INLINE void store_lanes32(uint8_t *out, size_t stride, const word32 words[8]) {
  HG_UNROLL
  for (int i = 0; i < 8; i += 4) {
    vector v[4];
    memcpy(v, words + i, sizeof v);
    transpose(v);
    HG_UNROLL
    for (size_t lane = 0; lane < 4; lane++)
      vst1q_u8(out + lane * stride + 4 * i, v[lane]);
  }
}

HG_INLINE void store_lanes64(uint8_t *out, size_t stride, const word64 words[4]) {
  HG_UNROLL
  for (int i = 0; i < 4; i += 2) {
    vst1q_u8(out + 8 * i, PAIR64(1, words[i], words[i + 1]));
    vst1q_u8(out + stride + 8 * i, PAIR64(2, words[i], words[i + 1]));
  }
}

#endif
