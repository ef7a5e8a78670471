/* One round in integer registers. */
#include "hash/sha2/functions.h"

/* The fewest operations. Regrouped for a shorter chain, as in lanes.h, it gains 6% on an idle Zen 5
 * core and loses 8% on one whose other thread is busy. */
KERNEL_TARGET HG_INLINE void scalar_round(word v[8], int t, word w_plus_k) {
  word a = VARIABLE(v, 'a', t), b = VARIABLE(v, 'b', t), c = VARIABLE(v, 'c', t);
  word e = VARIABLE(v, 'e', t), f = VARIABLE(v, 'f', t), g = VARIABLE(v, 'g', t);
  word sum = VARIABLE(v, 'h', t) + w_plus_k;
  SETTLE(sum);
#ifdef CHOICE_AS_SUM
  sum += ~e & g;
  SETTLE(sum);
  sum += e & f;
#else
  sum += g ^ (e & (f ^ g));
#endif
  SETTLE(sum);
  sum += BIG_SIGMA1(e);
  VARIABLE(v, 'd', t) += sum;
  /* The majority. This round's a ^ b is the next one's b ^ c. */
  sum += b ^ ((a ^ b) & (b ^ c));
  SETTLE(sum);
  VARIABLE(v, 'h', t) = sum + BIG_SIGMA0(a);
}
