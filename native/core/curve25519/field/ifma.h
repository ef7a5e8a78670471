/* The AVX-512 IFMA back end of field.h for one element, which is one register: limb i is lane i.
 * Lanes 6 and 7 hold anything, and never reach the others.
 *
 * A product is few instructions with a long latency. The processor overlaps the independent
 * products of a curve formula by itself, so the formulas need no vector form. */
#ifndef HG_CURVE25519_FIELD_IFMA_H
#define HG_CURVE25519_FIELD_IFMA_H

#include "radix43.h"

#define FIELD_LANES 1

typedef u64x8 limbs;

/* Lane i of the result is lane from[i] of x. */
HG_INLINE FIELD_TARGET u64x8 permute(u64x8 x, u64x8 from) {
  return (u64x8)_mm512_permutexvar_epi64((__m512i)from, (__m512i)x);
}

HG_INLINE FIELD_TARGET limbs limbs_load(const hg_u256 *in) {
  const u64x8 position = {0, 43, 86, 129, 172, 215, 0, 0};
  u64x8 words = (u64x8)_mm512_zextsi256_si512(_mm256_loadu_si256((const __m256i *)in));
  u64x8 low = permute(words, position / 64) >> position % 64;
  u64x8 high = permute(words, position / 64 + 1) << 1 << (63 - position % 64);
  return (low | high) & LOW_BITS(43);
}

HG_INLINE FIELD_TARGET void limbs_store(hg_u256 *out, limbs a) {
  uint64_t limb[8];
  memcpy(limb, &a, sizeof limb);
  *out = radix_join(limb, 6, 43);
}

HG_INLINE FIELD_TARGET limbs limbs_add(limbs a, limbs b) {
  return a + b;
}

HG_INLINE FIELD_TARGET limbs limbs_sub(limbs a, limbs b) {
  const u64x8 bias = {BIAS_FIRST, BIAS_OTHER, BIAS_OTHER, BIAS_OTHER, BIAS_OTHER, BIAS_OTHER, 0, 0};
  return a + bias - b;
}

HG_INLINE FIELD_TARGET limbs limbs_select(uint64_t mask, limbs a, limbs b) {
  return select_lanes(mask, a, b);
}

/* sum + 2^43 x, for limbs of x that fit in 52 bits after the wrap. */
HG_INLINE FIELD_TARGET u64x8 add_one_limb_up(u64x8 sum, u64x8 x) {
  const u64x8 from = {5, 0, 1, 2, 3, 4, 0, 0}, factor = {WRAP, 1, 1, 1, 1, 1, 0, 0};
  return add_low_product(sum, permute(x, from), factor);
}

HG_INLINE FIELD_TARGET limbs carry_columns(u64x8 low, u64x8 high) {
  u64x8 column = low + (add_one_limb_up(splat(0), high) << HIGH_SHIFT);
  return add_one_limb_up(column & LOW_BITS(43), column >> 43);
}

/* 2^(43 count) b. */
HG_INLINE FIELD_TARGET u64x8 limbs_up(u64x8 b, u64x8 wrapped, unsigned count) {
  /* Indices from 8 on name the lanes of the second source, and only four bits count. */
  const u64x8 lane = {0, 1, 2, 3, 4, 5, 6, 7};
  u64x8 from = lane - count - ((u64x8)(lane < count) & 2);
  return (u64x8)_mm512_permutex2var_epi64((__m512i)b, (__m512i)(from & 15), (__m512i)wrapped);
}

HG_INLINE FIELD_TARGET limbs limbs_mul(limbs a, limbs b) {
  u64x8 wrapped = low_product(b, splat(WRAP));
  /* Two chains of three for each half, to shorten the wait. */
  u64x8 low[2] = {{0}}, high[2] = {{0}};
  HG_UNROLL
  for (unsigned i = 0; i < 6; i++) {
    u64x8 x = permute(a, splat(i)), y = i == 0 ? b : limbs_up(b, wrapped, i);
    high[i % 2] = add_high_product(high[i % 2], x, y);
    low[i % 2] = add_low_product(low[i % 2], x, y);
  }
  return carry_columns(low[0] + low[1], high[0] + high[1]);
}

HG_INLINE FIELD_TARGET limbs limbs_square(limbs a) {
  return limbs_mul(a, a);
}

HG_INLINE FIELD_TARGET limbs limbs_mul_small(limbs a, uint32_t factor) {
  return carry_columns(low_product(a, splat(factor)), high_product(a, splat(factor)));
}

#endif
