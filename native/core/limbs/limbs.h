/* Arithmetic on unsigned numbers of many 64-bit limbs, the least significant first. The time of all
 * but the division depends on the lengths alone. */
#ifndef HG_LIMBS_H
#define HG_LIMBS_H

#include "config.h"

typedef struct {
  uint64_t *data;
  size_t length;
} hg_limbs;

/* Each takes three numbers of one length and returns the carry or borrow. `out` may be a or b. */
bool hg_limbs_add(hg_limbs out, hg_limbs a, hg_limbs b);
bool hg_limbs_sub(hg_limbs out, hg_limbs a, hg_limbs b);

/* out = a * b + c; returns the carry. `out` is as long as a and b together, and overlaps neither.
 * It may be c, which is no longer than it. */
bool hg_limbs_mul_add(hg_limbs out, hg_limbs a, hg_limbs b, hg_limbs c);

/* x without its leading zero limbs. Its time depends on the value. */
hg_limbs hg_limbs_trim(hg_limbs x);

/* Divides in place. The divisor is trimmed, not empty, and is overwritten. `work` is longer than
 * the divisor and holds the dividend, its top limb zero. Afterwards its first divisor.length limbs
 * are the remainder, and the others the quotient. */
void hg_limbs_divide(hg_limbs work, hg_limbs divisor);

#endif
