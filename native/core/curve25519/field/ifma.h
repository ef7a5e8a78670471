/* The AVX-512 IFMA back end of field.h for one element, which is one register: limb i is lane i.
 * Lanes 6 and 7 hold anything, and never reach the others.
 *
 * A product is few instructions with a long latency. The processor overlaps the independent
 * products of a curve formula by itself, so the formulas need no vector form. */
#ifndef HG_CURVE25519_FIELD_IFMA_H
#define HG_CURVE25519_FIELD_IFMA_H

#include "radix43.h"

#define FIELD_SCAN_BYTES 32
#define FIELD_LANES 1

/* No product takes limb 0 with the wrap's factor, so it has room to be 20 times the others, and
 * carry_columns uses that to save a step. A column is then below 2^58, and the high halves of
 * column 5 below 2^44. */
#define FIELD_LIMB_MAX(i, magnitude) ((magnitude) * (((i) == 0 ? 20 : 1) * LIMB_UNIT + LIMB_SLACK))

typedef u64x8 limbs;

/* Lane i of the result is lane from[i] of x. */
HG_INLINE FIELD_TARGET u64x8 permute(u64x8 x, u64x8 from) {
  return (u64x8)_mm512_permutexvar_epi64((__m512i)from, (__m512i)x);
}

/* The same, where SECOND + i is lane i of y. */
#define SECOND 8
HG_INLINE FIELD_TARGET u64x8 permute_two(u64x8 x, u64x8 y, u64x8 from) {
  return (u64x8)_mm512_permutex2var_epi64((__m512i)x, (__m512i)from, (__m512i)y);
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
  const u64x8 lend_to_first = {20 * LIMB_UNIT, (uint64_t)-20};
  return a + (bias + lend_to_first) - b;
}

HG_INLINE FIELD_TARGET limbs limbs_select(uint64_t mask, limbs a, limbs b) {
  return select_lanes(mask, a, b);
}

/* `low` has the low halves of columns 0 to 5. `high` has their high halves where they belong, in
 * lanes 1 to 6. */
HG_INLINE FIELD_TARGET limbs carry_columns(u64x8 low, u64x8 high) {
  /* A shift by 64 clears lane 0. */
  const u64x8 shift = {64, HIGH_SHIFT, HIGH_SHIFT, HIGH_SHIFT, HIGH_SHIFT, HIGH_SHIFT, 0, 0};
  u64x8 column = low + (u64x8)_mm512_sllv_epi64((__m512i)high, (__m512i)shift);

  /* Lane 6 wraps while the columns carry. It is split at bit 31, as 2^31 2^9 152 = 19 * 2^43:
   * limb 0 gains less than 19 * 2^43, and limb 1 less than 2^17. */
  u64x8 parts = permute_two(high & LOW_BITS(31), high >> 31, (u64x8){6, SECOND + 6});
  u64x8 kept = add_low_product(column & LOW_BITS(43), parts, (u64x8){WRAP << HIGH_SHIFT, 19});

  u64x8 carries = permute(column >> 43, (u64x8){5, 0, 1, 2, 3, 4});
  return add_low_product(kept, carries, (u64x8){WRAP, 1, 1, 1, 1, 1});
}

/* 2^(43 count) b in lanes 0 to 5, and in lane 6 the limb that lane 0 has wrapped. */
HG_INLINE FIELD_TARGET u64x8 limbs_up(u64x8 b, u64x8 wrapped, unsigned count) {
  const u64x8 lane = {0, 1, 2, 3, 4, 5, 6, 7};
  return permute_two(b, wrapped, lane - count + ((u64x8)(lane < count) & (SECOND + 6)));
}

HG_INLINE FIELD_TARGET limbs limbs_mul(limbs a, limbs b) {
  u64x8 wrapped = low_product(b, splat(WRAP)), factor = b;
  /* Two chains of three for each half, to shorten the wait. */
  u64x8 low[2] = {{0}}, high[2] = {{0}};
  HG_UNROLL
  for (unsigned i = 0; i < 6; i++) {
    u64x8 limb = permute(a, splat(i));
    low[i % 2] = add_low_product(low[i % 2], limb, factor);
    factor = limbs_up(b, wrapped, i + 1);
    high[i % 2] = add_high_product(high[i % 2], limb, factor);
  }
  return carry_columns(low[0] + low[1], high[0] + high[1]);
}

HG_INLINE FIELD_TARGET limbs limbs_square(limbs a) {
  return limbs_mul(a, a);
}

HG_INLINE FIELD_TARGET limbs limbs_mul_small(limbs a, uint32_t factor) {
  u64x8 one_lane_up = permute(a, (u64x8){0, 0, 1, 2, 3, 4, 5});
  return carry_columns(low_product(a, splat(factor)), high_product(one_lane_up, splat(factor)));
}

#endif
