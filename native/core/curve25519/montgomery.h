/* The Montgomery ladder, over any back end of field.h. */
#ifndef HG_CURVE25519_MONTGOMERY_H
#define HG_CURVE25519_MONTGOMERY_H

#include "field.h"

#define A24 121665 /* (486662 - 2) / 4 */

/* The `ladder` of kernel.h, for FIELD_LANES points. The names are those of RFC 7748, section 5. */
FIELD_FUNCTION void ladder(hg_u256 *u, const hg_u256 *scalar) {
  const fe x1 = fe_load(u);
  fe x2 = fe_small(1), z2 = fe_small(0), x3 = x1, z3 = fe_small(1);
  uint64_t previous_bit = 0;

  for (int position = 254; position >= 0; position--) {
    uint64_t bit = u256_bits(scalar, (unsigned)position, 1);
    uint64_t swap = mask_from_bit(bit ^ previous_bit);
    previous_bit = bit;

    /* The sum is the same either way round, so the swap only picks the point to double. */
    fe a = fe_add(x2, z2), b = fe_sub(x2, z2);
    fe c = fe_add(x3, z3), d = fe_sub(x3, z3);
    fe da = fe_mul(d, a), cb = fe_mul(c, b);
    fe aa = fe_square(fe_select(swap, c, a)), bb = fe_square(fe_select(swap, d, b));
    fe e = fe_sub(aa, bb);
    z3 = fe_square(fe_sub(da, cb));
    z2 = fe_add(aa, fe_mul_small(e, A24));
    x3 = fe_square(fe_add(da, cb));
    x2 = fe_mul(aa, bb);
    z2 = fe_mul(z2, e);
    z3 = fe_mul(z3, x1);
  }

  /* A clamped scalar is even, so no swap is left over. */
  fe_store(u, fe_mul(x2, fe_invert(z2)));
}

#endif
