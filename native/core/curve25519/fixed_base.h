/* Secret multiples of the base point B, over a one-lane back end of field.h. */
#ifndef HG_CURVE25519_FIXED_BASE_H
#define HG_CURVE25519_FIXED_BASE_H

#include "edwards.h"
#include "scalar.h"

/* digit times the row's point, for a digit from -16 to 16. Reads the whole row. */
FIELD_INLINE addend look_up(const hg_edwards_entry row[HG_BASE_COLUMNS], int8_t digit) {
  uint64_t negative = mask_from_bit((uint8_t)digit >> 7);
  uint64_t size = ((uint64_t)digit ^ negative) - negative;

  /* Digit 0 matches no entry, and leaves the identity. */
  uint64_t is_zero = (size - 1) >> 63;
  hg_edwards_entry found = {{{is_zero}}, {{is_zero}}, {{0}}};
  for (uint64_t column = 0; column < HG_BASE_COLUMNS; column++) {
    uint64_t match = mask_from_bit(((size ^ (column + 1)) - 1) >> 63);
    u256_or_masked(&found.y_plus_x, &row[column].y_plus_x, match);
    u256_or_masked(&found.y_minus_x, &row[column].y_minus_x, match);
    u256_or_masked(&found.t2d, &row[column].t2d, match);
  }
  return negate_if(negative, load_addend(&found));
}

/* The table has rows for the even digits only. The odd ones use them first, and are then shifted
 * into place: five doublings halve the table. */
FIELD_FUNCTION void multiply_base(fractions *sum, const hg_u256 *scalar) {
  int8_t digits[HG_SCALAR_DIGITS];
  hg_scalar_signed_digits(digits, scalar);
  *sum = identity();
  for (int parity = 1; parity >= 0; parity--) {
    for (int row = 0; row < HG_BASE_ROWS; row++) {
      addend q = look_up(hg_edwards_base_table[row], digits[2 * row + parity]);
      add_point(sum, &q, NULL);
    }
    double_point(sum, parity * HG_SCALAR_DIGIT_BITS);
  }
}

/* The next two are described in kernel.h. */
FIELD_FUNCTION void edwards_base(hg_u256 *out, const hg_u256 *scalar) {
  fractions p;
  multiply_base(&p, scalar);
  encode_point(out, &p);
}

FIELD_FUNCTION void montgomery_base(hg_u256 *u, const hg_u256 *scalar) {
  fractions sum;
  multiply_base(&sum, scalar);
  /* u = (1 + y) / (1 - y) */
  point p = to_point(&sum);
  fe_store(u, fe_mul(fe_add(p.z, p.y), fe_invert(fe_sub(p.z, p.y))));
}

#endif
