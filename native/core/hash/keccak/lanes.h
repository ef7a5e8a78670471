/* The functions of an hg_lanes, with one message in each lane of a vector. */
#include "hash/keccak/permutation.h"
#include "hash/simd/transfer.h"

KERNEL_TARGET static void start_lanes(void *words, const void *one_state) {
  for (int i = 0; i < 25; i++)
    ((word64 *)words)[i] = BROADCAST64(((const uint64_t *)one_state)[i]);
}

KERNEL_TARGET HG_INLINE void add_block(word64 *stored, const uint8_t *const in[], size_t offset,
                                       size_t rate) {
  word64 block[KECCAK_MAX_RATE];
  for (size_t next = 0; next < rate; next += 8) {
    /* The last eight words overlap those before, so that no read passes the block's end. */
    size_t first = HG_MIN(next, rate - 8);
    load_lanes64(block + first, in, offset + 8 * first);
  }
  for (size_t i = 0; i < rate; i++)
    stored[i] ^= block[i];
}

KERNEL_TARGET static void absorb_lanes(void *words, const uint8_t *const in[], size_t blocks,
                                       size_t block_length) {
  word64 *stored = words;
  for (size_t offset = 0; blocks > 0; blocks--, offset += block_length) {
    word64 state[25];
    add_block(stored, in, offset, block_length / 8);
    HG_UNROLL
    for (int i = 0; i < 25; i++)
      state[i] = stored[i];
    permute(state);
    HG_UNROLL
    for (int i = 0; i < 25; i++)
      stored[i] = state[i];
  }
}

KERNEL_TARGET static void output_lanes(const void *words, uint8_t *out, size_t length) {
  store_digests(words, out, length, 8, false);
}
