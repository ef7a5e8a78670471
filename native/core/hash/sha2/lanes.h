/* SHA-2 with one message in each lane of a vector. */
#include "hash/sha2/functions.h"

/* Grouped so that three operations lead from e to the next e, and from a to the next a. The
 * standard's form has one addition less, but four in that chain. */
KERNEL_TARGET HG_INLINE void vector_round(word v[8], int t, word w_plus_k) {
  word a = VARIABLE(v, 'a', t), d = VARIABLE(v, 'd', t), e = VARIABLE(v, 'e', t);
  word next_e = VARIABLE(v, 'h', t) + w_plus_k + d;
  SETTLE(next_e);
  next_e += CHOOSE(e, VARIABLE(v, 'f', t), VARIABLE(v, 'g', t));
  SETTLE(next_e);
  next_e += BIG_SIGMA1(e);
  SETTLE(next_e);
  VARIABLE(v, 'd', t) = next_e;

  word next_a = next_e - d;
  SETTLE(next_a);
  next_a += MAJORITY(a, VARIABLE(v, 'b', t), VARIABLE(v, 'c', t));
  SETTLE(next_a);
  VARIABLE(v, 'h', t) = next_a + BIG_SIGMA0(a);
}

KERNEL_TARGET HG_INLINE void compress(word h[8], word w[16]) {
  word v[8];
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    v[i] = h[i];
  const integer *k = K;
  for (; k < K + ROUNDS - 16; k += 16) {
    HG_UNROLL
    for (int t = 0; t < 16; t++) {
      vector_round(v, t, w[t] + k[t]);
      extend_schedule(w, t);
    }
  }
  HG_UNROLL
  for (int t = 0; t < 16; t++)
    vector_round(v, t, w[t] + k[t]);
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    h[i] += v[i];
}

#define STATE_WORDS 8
#define BIG_ENDIAN_WORDS true
#include "hash/block/vector_lanes.h"
