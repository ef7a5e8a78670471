/* The point arithmetic of signature verification, over a one-lane back end of field.h. Everything
 * here takes variable time, and must see only public values. */
#ifndef HG_CURVE25519_VERIFY_H
#define HG_CURVE25519_VERIFY_H

#include "edwards.h"
#include "scalar.h"

/* The public key's odd multiples are computed for each call, so its window is narrower than B's. */
#define KEY_WINDOW 5
#define KEY_MULTIPLES (1 << (KEY_WINDOW - 2))

typedef struct {
  addend addend;
  fe z;
} multiple;

FIELD_INLINE bool is_zero_var(fe a) {
  hg_u256 value;
  fe_store(&value, a);
  return u256_is_zero(&value);
}

/* False if y is p or more, or belongs to no point. The sign of x = 0 is not checked: both such
 * points have small order. */
FIELD_FUNCTION bool decode_point_var(fractions *out, const hg_u256 *encoded) {
  hg_u256 value = u256_without_top_bit(*encoded);
  if (!u256_less_var(&value, &hg_curve25519_p))
    return false;

  /* x^2 = u / v. If that has a root, it is u (u v)^((p - 5) / 8) or sqrt(-1) times as much. */
  fe one = fe_small(1), y = fe_load(&value), yy = fe_square(y);
  fe u = fe_sub(yy, one), v = fe_add(fe_mul(yy, fe_load(&hg_edwards_d)), one);
  fe x = fe_mul(u, fe_pow_p58(fe_mul(u, v)));
  fe vxx = fe_mul(v, fe_square(x));
  if (is_zero_var(fe_add(u, vxx)))
    x = fe_mul(x, fe_load(&hg_curve25519_sqrt_minus_1));
  else if (!is_zero_var(fe_sub(u, vxx)))
    return false;

  fe_store(&value, x);
  if ((value.word[0] & 1) != encoded->word[3] >> 63)
    x = fe_negate(x);
  *out = (fractions){x, one, one, y};
  return true;
}

/* 8 p is the identity exactly if 4 p is (0, 1) or (0, -1). */
FIELD_INLINE bool has_small_order_var(fractions p) {
  double_point(&p, 2);
  return is_zero_var(p.e);
}

/* One copy of the addition serves all of verification. */
FIELD_FUNCTION void add_var(fractions *sum, const addend *q, const fe *q_z, bool negated) {
  addend signed_q = negated ? (addend){q->y_minus_x, q->y_plus_x, fe_negate(q->t2d)} : *q;
  add_point(sum, &signed_q, q_z);
}

FIELD_FUNCTION void to_multiple(multiple *out, const fractions *in) {
  point p = to_point(in);
  fe d = fe_load(&hg_edwards_d);
  *out = (multiple){{fe_add(p.y, p.x), fe_sub(p.y, p.x), fe_mul(p.t, fe_add(d, d))}, p.z};
}

/* p, 3 p, 5 p and so on. */
FIELD_INLINE void odd_multiples(multiple out[KEY_MULTIPLES], fractions p) {
  fractions doubled = p;
  multiple step;
  double_point(&doubled, 1);
  to_multiple(&step, &doubled);
  to_multiple(&out[0], &p);
  for (int i = 1; i < KEY_MULTIPLES; i++) {
    add_var(&p, &step.addend, &step.z, false);
    to_multiple(&out[i], &p);
  }
}

/* Where an odd digit's multiple is, whatever its sign. */
HG_INLINE int index_of_digit_var(int digit) {
  return (digit < 0 ? -digit : digit) / 2;
}

/* s B - h a, with one run of doublings for both terms. */
FIELD_INLINE void combine_var(fractions *sum, const hg_u256 *s, const hg_u256 *h, fractions a) {
  int8_t s_digits[HG_SCALAR_SPARSE_DIGITS], h_digits[HG_SCALAR_SPARSE_DIGITS];
  multiple multiples[KEY_MULTIPLES];
  hg_scalar_sparse_digits_var(s_digits, s, HG_BASE_WINDOW);
  hg_scalar_sparse_digits_var(h_digits, h, KEY_WINDOW);
  odd_multiples(multiples, a);

  *sum = identity();
  int reached = 0; /* the last position with a digit, or 0 before the first */
  for (int position = HG_SCALAR_SPARSE_DIGITS - 1; position >= 0; position--) {
    int s_digit = s_digits[position], h_digit = h_digits[position];
    if (s_digit == 0 && h_digit == 0)
      continue;
    double_point(sum, reached > position ? reached - position : 0);
    reached = position;
    if (s_digit != 0) {
      addend q = load_addend(&hg_edwards_base_odd_multiples[index_of_digit_var(s_digit)]);
      add_var(sum, &q, NULL, s_digit < 0);
    }
    if (h_digit != 0) {
      const multiple *entry = &multiples[index_of_digit_var(h_digit)];
      add_var(sum, &entry->addend, &entry->z, h_digit > 0);
    }
  }
  double_point(sum, reached);
}

/* Described in kernel.h. */
FIELD_FUNCTION bool commitment_var(hg_u256 *r, const hg_u256 *s, const hg_u256 *h,
                                   const hg_u256 *public_key) {
  fractions a, sum;
  if (!decode_point_var(&a, public_key) || has_small_order_var(a))
    return false;
  combine_var(&sum, s, h, a);
  encode_point(r, &sum);
  return !has_small_order_var(sum);
}

#endif
