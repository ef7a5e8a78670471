/* The seven rounds, over the word operations of simd/. */
#define BLAKE_BITS 32
#include "hash/blake2/round.h"

static const uint8_t PERMUTATION[16] = {2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8};

/* The last four words of `v` are the counter's halves, the block's length and the flags. */
KERNEL_TARGET HG_INLINE void run_rounds(word v[16], const word cv[8], const word m[16]) {
  int order[16];
  HG_UNROLL
  for (int i = 0; i < 16; i++) {
    order[i] = i;
    if (i < 12)
      v[i] = i < 8 ? cv[i] : (word){0} + IV[i - 8];
  }
  HG_UNROLL
  for (int round = 0; round < 7; round++) {
    HG_UNROLL
    for (int step = 0; step < 16; step++)
      round_step(v, step, m[order[STEP_POSITION(step)]]);
    HG_UNROLL
    for (int i = 0; i < 16; i++)
      order[i] = PERMUTATION[order[i]];
  }
}
