/* Buffering and padding for the block hashes. A family's file defines `FAMILY` and then includes
 * this, so that each copy is compiled with its sizes known. */
#include "hash/block/block.h"
#include "secret.h"

#define WORDS_SIZE hg_block_words_size(&FAMILY)

static void block_init(const hg_hash *hash, void *memory, size_t output_length, hg_message key) {
  (void)output_length, (void)key;
  hg_block_state *state = memory;
  *state = (hg_block_state){0};
  if (FAMILY.sponge)
    hg_wipe(state + 1, WORDS_SIZE);
  else
    memcpy(state + 1, hash->iv, WORDS_SIZE);
}

static bool block_is_sound(const hg_hash *hash, const void *memory) {
  const hg_block_state *state = memory;
  return state->buffered < hash->block_length && state->unread <= hash->block_length;
}

/* Absorbs the whole blocks in `buffer` and `in` together, and leaves the rest in `buffer`. Returns
 * the length of that rest. */
HG_INLINE size_t absorb_input(hg_absorb *absorb, size_t block, void *words, uint8_t *buffer,
                              size_t buffered, const uint8_t *in, size_t length) {
  if (buffered > 0 && length >= block - buffered) {
    memcpy(buffer + buffered, in, block - buffered);
    absorb(words, buffer, 1, block);
    hg_wipe(buffer, block);
    in += block - buffered;
    length -= block - buffered;
    buffered = 0;
  }
  size_t blocks = length < block ? 0 : length / block, rest = length - blocks * block;
  /* Knowing the length to be small, GCC would copy with `rep movs`, which is slow to start. */
  if (rest > 0)
    memcpy(buffer + buffered, in + blocks * block, (size_t)hg_opaque(rest));
  if (blocks > 0)
    absorb(words, in, blocks, block);
  return buffered + rest;
}

static void block_update(const hg_hash *hash, void *memory, const uint8_t *in, size_t length) {
  hg_block_state *state = memory;
  uint8_t *words = (uint8_t *)(state + 1);
  state->length += length;
  state->buffered =
      (uint16_t)absorb_input(hg_block_select(&FAMILY)->absorb, hg_block_length(&FAMILY, hash),
                             words, words + WORDS_SIZE, state->buffered, in, length);
}

/* Takes `words`, which hold those of `state`, through the rest of the message and its padding. */
HG_INLINE void absorb_end(const hg_hash *hash, const hg_block_state *state, void *words,
                          const uint8_t *in, size_t length) {
  hg_absorb *absorb = hg_block_select(&FAMILY)->absorb;
  size_t block = hg_block_length(&FAMILY, hash);
  size_t tail_size = FAMILY.sponge ? HG_HASH_MAX_BLOCK : 2 * block;
  uint8_t tail[HG_BLOCK_MAX_TAIL];
  hg_wipe(tail, tail_size);
  if (state->buffered > 0)
    memcpy(tail, (const uint8_t *)(state + 1) + WORDS_SIZE, state->buffered);
  size_t used = absorb_input(absorb, block, words, tail, state->buffered, in, length);
  absorb(words, tail, hg_block_pad(&FAMILY, hash, tail, used, state->length + length), block);
  hg_wipe(tail, tail_size);
}

/* For an output that the words hold at once. */
static void block_digest(const hg_hash *hash, const void *memory, const uint8_t *in, size_t length,
                         uint8_t *out, size_t output_length) {
  const hg_block_state *state = memory;
  hg_block_words words;
  memcpy(&words, state + 1, WORDS_SIZE);
  absorb_end(hash, state, &words, in, length);
  hg_block_output(&FAMILY, &words, 1, out, output_length);
  hg_wipe(&words, WORDS_SIZE);
}

static const char *block_kernel_name(void) {
  return hg_block_select(&FAMILY)->name;
}

HG_INLINE size_t block_digest_lanes(const hg_hash *hash, const void *state, const hg_batch *batch) {
  return hg_block_digest_lanes(&FAMILY, hash, state, batch);
}

HG_INLINE const char *block_lanes_kernel_name(void) {
  return hg_block_select_lanes(&FAMILY)->name;
}

/* Fields of an hg_hash_mode. The state's size is rounded up to keep the next one aligned. */
#define BLOCK_MODE(words_size, block_length)                                          \
  .state_size = (sizeof(hg_block_state) + (words_size) + (block_length) + 7) / 8 * 8, \
  .init = block_init, .is_sound = block_is_sound, .update = block_update,             \
  .kernel_name = block_kernel_name
#define BLOCK_LANES .digest_lanes = block_digest_lanes, .lanes_kernel_name = block_lanes_kernel_name
