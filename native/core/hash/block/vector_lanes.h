/* The functions of an hg_lanes for a Merkle-Damgard hash, with one message in each lane of a
 * vector. The including file defines `word`, `integer` (one lane of it), STATE_WORDS,
 * BIG_ENDIAN_WORDS and compress(state, block), which may overwrite the block's 16 words. */
#include "hash/simd/transfer.h"

#define LANES (sizeof(word) / sizeof(integer))

/* Digests are stored eight words at a time, so a shorter state ends in zeros. */
KERNEL_TARGET static void start_lanes(void *words, const void *one_state) {
  for (int i = 0; i < 8; i++)
    ((word *)words)[i] = (word){0} + (i < STATE_WORDS ? ((const integer *)one_state)[i] : 0);
}

KERNEL_TARGET static void absorb_lanes(void *words, const uint8_t *const in[], size_t blocks,
                                       size_t block_length) {
  for (size_t offset = 0; blocks > 0; blocks--, offset += block_length) {
    word block[16];
    load_block_lanes(block, in, offset, sizeof(integer));
    HG_UNROLL
    for (int i = 0; i < 16; i++)
      block[i] =
          BIG_ENDIAN_WORDS ? (word)REVERSE_WORDS((vector)block[i], sizeof(integer)) : block[i];
    compress(words, block);
  }
}

KERNEL_TARGET static void output_lanes(const void *words, uint8_t *out, size_t length) {
  store_digests(words, out, length, sizeof(integer), BIG_ENDIAN_WORDS);
}
