/* Secret multiples of the base point B, over a one-lane back end of field.h. */
#ifndef HG_CURVE25519_FIXED_BASE_H
#define HG_CURVE25519_FIXED_BASE_H

#include "edwards.h"
#include "scalar.h"

/* Compilers do not reliably vectorise the scan by themselves. */
#if HG_GNU_C && !defined(HAGANE_NO_INTRINSICS)
typedef uint64_t scan_unit __attribute__((vector_size(FIELD_SCAN_BYTES)));
#else
typedef uint64_t scan_unit;
#endif

/* -q if the mask is all ones, q if it is zero. Takes t2d of magnitude 1. */
FIELD_INLINE addend negate_if(uint64_t mask, addend q) {
  return (addend){fe_select(mask, q.y_minus_x, q.y_plus_x),
                  fe_select(mask, q.y_plus_x, q.y_minus_x),
                  fe_select(mask, fe_negate(q.t2d), q.t2d)};
}

/* digit times the row's point, for a digit from -16 to 16. Reads the whole row. */
FIELD_INLINE addend look_up(const hg_edwards_entry row[HG_BASE_COLUMNS], int8_t digit) {
  uint64_t negative = mask_from_bit((uint8_t)digit >> 7);
  uint32_t size = (uint32_t)(((uint64_t)digit ^ negative) - negative);

  hg_edwards_entry entry;
  scan_unit found[sizeof entry / sizeof(scan_unit)];
  memset(found, 0, sizeof found);
  for (uint32_t column = 0; column < HG_BASE_COLUMNS; column++) {
    uint64_t match = mask_from_bit(size == column + 1);
    HG_UNROLL
    for (size_t i = 0; i < HG_COUNT(found); i++) {
      scan_unit unit;
      memcpy(&unit, (const uint8_t *)&row[column] + i * sizeof unit, sizeof unit);
      found[i] |= unit & match;
    }
  }
  memcpy(&entry, found, sizeof entry);

  /* Digit 0 matches no entry, and stands for the identity. */
  uint64_t is_zero = mask_from_bit(size == 0);
  addend q = load_addend(&entry);
  q.y_plus_x = fe_select(is_zero, fe_small(1), q.y_plus_x);
  q.y_minus_x = fe_select(is_zero, fe_small(1), q.y_minus_x);
  return negate_if(negative, q);
}

/* The table has rows for the even digits only. The odd ones use them first, and are then shifted
 * into place: five doublings halve the table. */
FIELD_FUNCTION void multiply_base(fractions *sum, const hg_u256 *scalar) {
  int8_t digits[HG_SCALAR_DIGITS];
  hg_scalar_signed_digits(digits, scalar);
  *sum = identity();
  for (int parity = 1; parity >= 0; parity--) {
    fractions partial = *sum;
    for (int row = 0; row < HG_BASE_ROWS; row++) {
      addend q = look_up(hg_edwards_base_table[row], digits[2 * row + parity]);
      add_point(&partial, &q, NULL);
    }
    *sum = partial;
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
