/* The AVX-512 IFMA back end of field.h for eight elements at once: a register holds the same limb
 * of each. */
#ifndef HG_CURVE25519_FIELD_IFMA_X8_H
#define HG_CURVE25519_FIELD_IFMA_X8_H

#include "radix43.h"

#define FIELD_LANES 8
#define FIELD_LIMB_MAX(i, magnitude) ((magnitude) * (LIMB_UNIT + LIMB_SLACK))

typedef struct {
  u64x8 limb[6];
} limbs;

HG_INLINE FIELD_TARGET limbs limbs_load(const hg_u256 *in) {
  limbs r;
  uint64_t rows[6][8];
  for (int lane = 0; lane < 8; lane++) {
    uint64_t limb[6];
    radix_split(limb, &in[lane], 6, 43);
    for (int i = 0; i < 6; i++)
      rows[i][lane] = limb[i];
  }
  memcpy(&r, rows, sizeof r);
  return r;
}

HG_INLINE FIELD_TARGET void limbs_store(hg_u256 *out, limbs a) {
  for (int lane = 0; lane < 8; lane++) {
    uint64_t limb[6];
    for (int i = 0; i < 6; i++)
      limb[i] = a.limb[i][lane];
    out[lane] = radix_join(limb, 6, 43);
  }
}

HG_INLINE FIELD_TARGET limbs limbs_add(limbs a, limbs b) {
  HG_UNROLL
  for (int i = 0; i < 6; i++)
    a.limb[i] += b.limb[i];
  return a;
}

HG_INLINE FIELD_TARGET limbs limbs_sub(limbs a, limbs b) {
  HG_UNROLL
  for (int i = 0; i < 6; i++)
    a.limb[i] += (i == 0 ? BIAS_FIRST : BIAS_OTHER) - b.limb[i];
  return a;
}

HG_INLINE FIELD_TARGET limbs limbs_select(uint64_t mask, limbs a, limbs b) {
  HG_UNROLL
  for (int i = 0; i < 6; i++)
    b.limb[i] = select_lanes(mask, a.limb[i], b.limb[i]);
  return b;
}

HG_INLINE FIELD_TARGET limbs carry_columns(const u64x8 low[6], const u64x8 high[6]) {
  u64x8 column[6];
  limbs r;
  column[0] = low[0] + (low_product(high[5], splat(WRAP)) << HIGH_SHIFT);
  HG_UNROLL
  for (int i = 1; i < 6; i++) {
    column[i] = low[i] + (high[i - 1] << HIGH_SHIFT);
    r.limb[i] = (column[i] & LOW_BITS(43)) + (column[i - 1] >> 43);
  }
  r.limb[0] = add_low_product(column[0] & LOW_BITS(43), column[5] >> 43, splat(WRAP));
  return r;
}

/* A square needs each product of two different limbs only once, doubled. */
HG_INLINE FIELD_TARGET limbs multiply(limbs a, limbs b, bool is_square) {
  u64x8 low[6] = {{0}}, high[6] = {{0}};
  HG_UNROLL
  for (int j = 0; j < 6; j++) {
    u64x8 wrapped = low_product(b.limb[j], splat(WRAP));
    HG_UNROLL
    for (int i = 0; i < 6; i++) {
      if (is_square && i > j)
        continue;
      u64x8 x = is_square && i < j ? a.limb[i] + a.limb[i] : a.limb[i];
      u64x8 y = i + j < 6 ? b.limb[j] : wrapped;
      low[(i + j) % 6] = add_low_product(low[(i + j) % 6], x, y);
      high[(i + j) % 6] = add_high_product(high[(i + j) % 6], x, y);
    }
  }
  return carry_columns(low, high);
}

HG_INLINE FIELD_TARGET limbs limbs_mul(limbs a, limbs b) {
  return multiply(a, b, false);
}

HG_INLINE FIELD_TARGET limbs limbs_square(limbs a) {
  return multiply(a, a, true);
}

HG_INLINE FIELD_TARGET limbs limbs_mul_small(limbs a, uint32_t factor) {
  u64x8 low[6], high[6];
  HG_UNROLL
  for (int i = 0; i < 6; i++) {
    low[i] = low_product(a.limb[i], splat(factor));
    high[i] = high_product(a.limb[i], splat(factor));
  }
  return carry_columns(low, high);
}

#endif
