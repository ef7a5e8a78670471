/* The seven rounds, over the word operations of simd/. */
#define BLAKE_BITS 32
#include "hash/blake2/round.h"

/* Runs `groups` compressions side by side, each with 16 words of `v` and of `m`, and 8 of `cv`. The
 * last four of `v` come set: the counter's halves, the block's length and the flags. */
KERNEL_TARGET HG_INLINE void run_rounds(int groups, word *v, const word *cv, const word *m) {
  int order[16];
  HG_UNROLL
  for (int i = 0; i < 16; i++)
    order[i] = i;
  HG_UNROLL
  for (int i = 0; i < 12 * groups; i++)
    v[i / 12 * 16 + i % 12] = i % 12 < 8 ? cv[i / 12 * 8 + i % 12] : (word){0} + IV[i % 12 - 8];
  HG_UNROLL
  for (int round = 0; round < 7; round++) {
    /* One group of vectors leaves registers for its message. */
    if (groups > 1 || sizeof(word) < 64)
      READ_AGAIN(m);
#ifdef PIN_ORDER
    for (int group = 0; group < groups; group++)
      pinned_round(v + 16 * group, m + 16 * group, order);
#else
    HG_UNROLL
    for (int i = 0; i < 16 * groups; i++) {
      int group = i / 4 % groups, step = i / (4 * groups) * 4 + i % 4;
      round_step(v + 16 * group, step, m[16 * group + order[STEP_POSITION(step)]]);
    }
#endif
    HG_UNROLL
    for (int i = 0; i < 16; i++)
      order[i] = BLAKE3_PERMUTATION[order[i]];
  }
}
