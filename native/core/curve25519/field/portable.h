/* The portable back end of field.h: five limbs of 51 bits. */
#ifndef HG_CURVE25519_FIELD_PORTABLE_H
#define HG_CURVE25519_FIELD_PORTABLE_H

#include "intops/intops.h"
#include "radix.h"

#define FIELD_TARGET
#define FIELD_SCAN_BYTES 16
#define FIELD_LANES 1
#define FIELD_LIMBS 5
#define FIELD_RADIX 51
#define FIELD_LIMB_MAX(i, magnitude) ((magnitude) * (LOW_BITS(51) + (1 << 14)))

typedef struct {
  uint64_t limb[5];
} limbs;

HG_INLINE limbs limbs_load(const hg_u256 *in) {
  limbs r;
  radix_split(r.limb, in, 5, 51);
  return r;
}

HG_INLINE void limbs_store(hg_u256 *out, limbs a) {
  *out = radix_join(a.limb, 5, 51);
}

HG_INLINE limbs limbs_add(limbs a, limbs b) {
  HG_UNROLL
  for (int i = 0; i < 5; i++)
    a.limb[i] += b.limb[i];
  return a;
}

/* Adds 2 p, whose limbs exceed those of magnitude 1. */
HG_INLINE limbs limbs_sub(limbs a, limbs b) {
  HG_UNROLL
  for (int i = 0; i < 5; i++)
    a.limb[i] += 2 * (LOW_BITS(51) - (i == 0 ? 18 : 0)) - b.limb[i];
  return a;
}

HG_INLINE limbs limbs_select(uint64_t mask, limbs a, limbs b) {
  HG_UNROLL
  for (int i = 0; i < 5; i++)
    b.limb[i] ^= (a.limb[i] ^ b.limb[i]) & mask;
  return b;
}

/* With magnitudes 5 and 3 a product of limbs is below 2^106. A column holds at most 1 + 4 * 19 of
 * them, below 2^113, and the last column 5, so each carry is below 2^62 even after the wrap's 19.
 * The second round's carries are below 2^11, and 19 * 2^9 at the wrap. */
HG_INLINE limbs carry_columns(const hagane_u128 column[5]) {
  limbs once, twice;
  HG_UNROLL
  for (int i = 0; i < 5; i++) {
    uint64_t carry = hagane_u128_lo(hagane_u128_shr(column[(i + 4) % 5], 51));
    once.limb[i] = (hagane_u128_lo(column[i]) & LOW_BITS(51)) + (i == 0 ? 19 : 1) * carry;
  }
  HG_UNROLL
  for (int i = 0; i < 5; i++) {
    uint64_t carry = once.limb[(i + 4) % 5] >> 51;
    twice.limb[i] = (once.limb[i] & LOW_BITS(51)) + (i == 0 ? 19 : 1) * carry;
  }
  return twice;
}

/* Left to the compiler to inline: without a 128-bit type these two are long. */
static inline limbs limbs_mul(limbs a, limbs b) {
  hagane_u128 column[5];
  HG_UNROLL
  for (int k = 0; k < 5; k++) {
    column[k] = hagane_u128_from(0, 0);
    HG_UNROLL
    for (int i = 0; i < 5; i++) {
      uint64_t factor = (i > k ? 19 : 1) * b.limb[(k + 5 - i) % 5];
      column[k] = hagane_u128_mul_add(column[k], a.limb[i], factor);
    }
  }
  return carry_columns(column);
}

static inline limbs limbs_square(limbs a) {
  hagane_u128 column[5];
  HG_UNROLL
  for (int k = 0; k < 5; k++) {
    column[k] = hagane_u128_from(0, 0);
    HG_UNROLL
    for (int i = 0; i < 5; i++) {
      int j = (k + 5 - i) % 5;
      if (i <= j)
        column[k] = hagane_u128_mul_add(column[k], (i < j ? 2 : 1) * a.limb[i],
                                        (i > k ? 19 : 1) * a.limb[j]);
    }
  }
  return carry_columns(column);
}

HG_INLINE limbs limbs_mul_small(limbs a, uint32_t factor) {
  hagane_u128 column[5];
  HG_UNROLL
  for (int i = 0; i < 5; i++)
    column[i] = hagane_u128_mul(a.limb[i], factor);
  return carry_columns(column);
}

#endif
