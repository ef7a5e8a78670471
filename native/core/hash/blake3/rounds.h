/* The seven rounds, over the word operations of simd/. */
#define BLAKE_BITS 32
#include "hash/blake2/round.h"

static const uint8_t PERMUTATION[16] = {2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8};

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
    HG_UNROLL
    for (int i = 0; i < 16 * groups; i++) {
      int group = i / 4 % groups, step = i / (4 * groups) * 4 + i % 4;
      round_step(v + 16 * group, step, m[16 * group + order[STEP_POSITION(step)]]);
    }
    HG_UNROLL
    for (int i = 0; i < 16; i++)
      order[i] = PERMUTATION[order[i]];
  }
}
