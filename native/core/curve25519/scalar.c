#include "scalar.h"

#include "intops/intops.h"
#include "tables.h"

/* out = out[0 .. b_count) + a b, which has a_count + b_count words. */
HG_INLINE void mul_add(uint64_t *out, const uint64_t *a, int a_count, const uint64_t *b,
                       int b_count) {
  for (int i = 0; i < a_count; i++) {
    uint64_t carry = 0;
    for (int j = 0; j < b_count; j++) {
      hagane_u64_wide sum = hagane_u64_widening_mul_add2(a[i], b[j], out[i + j], carry);
      out[i + j] = sum.lo;
      carry = sum.hi;
    }
    out[i + b_count] = carry;
  }
}

/* out = a - b modulo 2^256. Returns the borrow. */
static bool subtract(hg_u256 *out, const uint64_t a[4], const uint64_t b[4]) {
  hagane_u64_borrowed step = {0, false};
  for (int i = 0; i < 4; i++) {
    step = hagane_u64_borrowing_sub(a[i], b[i], step.borrow);
    out->word[i] = step.result;
  }
  return step.borrow;
}

/* Barrett's method. The reciprocal lacks 0.23 and the dropped words are worth less than 2^-59, so
 * the quotient is short by at most 1 and the remainder is below 2 L. */
static hg_u256 reduce(const uint64_t x[8]) {
  uint64_t estimate[10] = {0}, multiple[8] = {0};
  mul_add(estimate, x + 3, 5, hg_scalar_reciprocal, 5);
  mul_add(multiple, estimate + 5, 4, hg_scalar_order.word, 4);

  hg_u256 remainder, less_order;
  subtract(&remainder, x, multiple);
  uint64_t is_reduced = mask_from_bit(subtract(&less_order, remainder.word, hg_scalar_order.word));
  for (int i = 0; i < 4; i++)
    remainder.word[i] = (remainder.word[i] & is_reduced) | (less_order.word[i] & ~is_reduced);
  return remainder;
}

hg_u256 hg_scalar_reduce(const uint8_t wide[64]) {
  uint64_t x[8];
  for (int i = 0; i < 8; i++)
    x[i] = hg_load64_le(wide + 8 * i);
  return reduce(x);
}

hg_u256 hg_scalar_mul_add(const hg_u256 *a, const hg_u256 *b, const hg_u256 *c) {
  uint64_t x[8];
  memcpy(x, c->word, sizeof c->word);
  mul_add(x, a->word, 4, b->word, 4);
  return reduce(x);
}

void hg_scalar_signed_digits(int8_t digits[HG_SCALAR_DIGITS], const hg_u256 *scalar) {
  const unsigned bits = HG_SCALAR_DIGIT_BITS;
  int carry = 0;
  for (unsigned i = 0; i < HG_SCALAR_DIGITS; i++) {
    int digit = (int)u256_bits(scalar, bits * i, bits) + carry;
    carry = (digit + (1 << (bits - 1))) >> bits;
    digits[i] = (int8_t)(digit - (carry << bits));
  }
}

void hg_scalar_sparse_digits_var(int8_t digits[HG_SCALAR_SPARSE_DIGITS], const hg_u256 *scalar,
                                 unsigned window) {
  memset(digits, 0, HG_SCALAR_SPARSE_DIGITS);
  int carry = 0;
  for (unsigned position = 0; position < HG_SCALAR_SPARSE_DIGITS;) {
    int digit = (int)u256_bits(scalar, position, window) + carry;
    if (digit % 2 == 0) {
      position++;
      continue;
    }
    carry = digit >> (window - 1);
    digits[position] = (int8_t)(digit - (carry << window));
    position += window;
  }
}
