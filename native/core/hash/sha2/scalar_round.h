/* One round in integer registers. */
#include "hash/sha2/functions.h"

KERNEL_TARGET HG_INLINE void scalar_round(word v[8], int t, word w_plus_k) {
  word a = VARIABLE(v, 'a', t), b = VARIABLE(v, 'b', t), c = VARIABLE(v, 'c', t);
  word e = VARIABLE(v, 'e', t), f = VARIABLE(v, 'f', t), g = VARIABLE(v, 'g', t);
  /* Grouped so that four operations lead from e to the next e, and from a to the next a. The
   * standard's form has one addition less, but five in that chain. */
  word d = VARIABLE(v, 'd', t), next_e = VARIABLE(v, 'h', t) + w_plus_k + d;
  SETTLE(next_e);
  next_e += g ^ (e & (f ^ g));
  SETTLE(next_e);
  next_e += BIG_SIGMA1(e);
  SETTLE(next_e);
  VARIABLE(v, 'd', t) = next_e;

  /* The majority is b where b and c agree, and a where they differ. */
  word differ = b ^ c;
  SETTLE(differ);
  word next_a = (b & ~differ) - d;
  SETTLE(next_a);
  next_a += a & differ;
  SETTLE(next_a);
  next_a += next_e;
  SETTLE(next_a);
  VARIABLE(v, 'h', t) = next_a + BIG_SIGMA0(a);
}
