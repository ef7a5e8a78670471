/* The kernel for one message, named KERNEL_NAME. A vector word uses only its first element. */
#include "hash/keccak/permutation.h"

KERNEL_TARGET void KERNEL_NAME(void *words, const uint8_t *in, size_t blocks, size_t block_length) {
  uint64_t *stored = words;
  word64 state[25];
  HG_UNROLL
  for (int i = 0; i < 25; i++)
    state[i] = (word64){stored[i]};
  for (; blocks > 0; blocks--, in += block_length) {
    HG_UNROLL
    for (size_t i = 0; i < KECCAK_MAX_RATE; i++) {
      if (i < KECCAK_MIN_RATE || 8 * i < block_length)
        state[i] ^= (word64){hg_load64_le(in + 8 * i)};
    }
    permute(state);
  }
  HG_UNROLL
  for (int i = 0; i < 25; i++) {
    word64 result = state[i];
    memcpy(&stored[i], &result, 8);
  }
}
