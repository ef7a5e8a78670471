/* Runs the scalar functions for test/curve25519/scalar.test.js. Numbers are little-endian. */
#include <stdio.h>

#include "curve25519/scalar.h"

typedef struct {
  uint8_t reduced[32];                              /* a + 2^256 b */
  uint8_t mul_add[32];                              /* a b + c */
  int8_t signed_digits[HG_SCALAR_DIGITS];           /* this and the next, of a mod 2^255 */
  int8_t sparse_digits[2][HG_SCALAR_SPARSE_DIGITS]; /* windows 5 and 8 */
} answer;

int main(void) {
  for (uint8_t in[96]; fread(in, sizeof in, 1, stdin) == 1;) {
    answer out;
    hg_u256 a = u256_load(in), b = u256_load(in + 32), c = u256_load(in + 64);
    hg_u256 reduced = hg_scalar_reduce(in), mul_add = hg_scalar_mul_add(&a, &b, &c);
    u256_store(out.reduced, &reduced);
    u256_store(out.mul_add, &mul_add);
    a = u256_without_top_bit(a);
    hg_scalar_signed_digits(out.signed_digits, &a);
    hg_scalar_sparse_digits_var(out.sparse_digits[0], &a, 5);
    hg_scalar_sparse_digits_var(out.sparse_digits[1], &a, 8);
    fwrite(&out, sizeof out, 1, stdout);
  }
  return 0;
}
