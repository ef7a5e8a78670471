/* Scalars: arithmetic modulo the group order L, and the digits that point multiplication reads. */
#ifndef HG_CURVE25519_SCALAR_H
#define HG_CURVE25519_SCALAR_H

#include "u256.h"

/* A 512-bit little-endian number modulo L. */
hg_u256 hg_scalar_reduce(const uint8_t wide[64]);

/* a b + c modulo L, for any values. */
hg_u256 hg_scalar_mul_add(const hg_u256 *a, const hg_u256 *b, const hg_u256 *c);

#define HG_SCALAR_DIGIT_BITS 5
#define HG_SCALAR_DIGITS 52

/* Writes a scalar below 2^255 as the sum of digits[i] 32^i, with digits from -16 to 15. */
void hg_scalar_signed_digits(int8_t digits[HG_SCALAR_DIGITS], const hg_u256 *scalar);

#define HG_SCALAR_SPARSE_DIGITS 256

/* Writes a scalar below 2^255 as the sum of digits[i] 2^i. Of any `window` digits in a row, at most
 * one is not zero; it is odd and smaller in size than 2^(window - 1). The window is 2 to 8. */
void hg_scalar_sparse_digits_var(int8_t digits[HG_SCALAR_SPARSE_DIGITS], const hg_u256 *scalar,
                                 unsigned window);

#endif
