/* Keying and buffering for BLAKE2b and BLAKE2s, RFC 7693. */
#include "hash/algorithm.h"
#include "hash/constants.h"
#include "secret.h"
#include "words.h"

#define BLOCK (16 * sizeof(word))

typedef struct {
  word h[8];
  uint64_t compressed;
  /* Up to a whole block: the final one is compressed differently, so it has to wait. */
  uint64_t buffered;
  uint8_t buffer[BLOCK]; /* zero past `buffered` */
} blake2_state;

static const hg_blake2_kernel *select_kernel(void) {
  const hg_blake2_kernel *kernel;
  HG_SELECT_KERNEL(kernel, KERNELS);
  return kernel;
}

static void update(const hg_hash *hash, void *memory, const uint8_t *in, size_t length) {
  (void)hash;
  blake2_state *state = memory;
  size_t room = BLOCK - (size_t)state->buffered;
  if (length > room) {
    hg_blake2_compress *compress = select_kernel()->compress;
    if (state->buffered > 0) {
      memcpy(state->buffer + state->buffered, in, room);
      compress(state->h, state->buffer, 1, state->compressed += BLOCK, false);
      hg_wipe(state->buffer, BLOCK);
      state->buffered = 0;
      in += room;
      length -= room;
    }
    size_t whole = (length - 1) / BLOCK * BLOCK;
    compress(state->h, in, whole / BLOCK, state->compressed + BLOCK, false);
    state->compressed += whole;
    in += whole;
    length -= whole;
  }
  memcpy(state->buffer + state->buffered, in, length);
  state->buffered += length;
}

static void init(const hg_hash *hash, void *memory, size_t output_length, hg_message key) {
  (void)hash;
  blake2_state *state = memory;
  memcpy(state->h, IV, sizeof state->h);
  /* The parameter block: depth and fan-out 1, the key's length, the digest's length. */
  state->h[0] ^= (word)(0x01010000 | key.length << 8 | output_length);
  state->compressed = 0;
  state->buffered = key.length > 0 ? BLOCK : 0;
  hg_wipe(state->buffer, BLOCK);
  if (key.length > 0)
    memcpy(state->buffer, key.data, key.length);
}

static bool is_sound(const hg_hash *hash, const void *state) {
  (void)hash;
  return ((const blake2_state *)state)->buffered <= BLOCK;
}

/* The words lie `stride` apart. */
HG_INLINE void store_digest(uint8_t *out, size_t length, const word *h, size_t stride) {
  size_t whole = length / sizeof(word);
  for (size_t i = 0; i < whole; i++)
    STORE_WORD(out + i * sizeof(word), h[i * stride]);
  for (size_t i = 0; i < length % sizeof(word); i++)
    out[whole * sizeof(word) + i] = (uint8_t)(h[whole * stride] >> 8 * i);
}

static void digest(const hg_hash *hash, const void *start, const uint8_t *in, size_t length,
                   uint8_t *out, size_t output_length) {
  blake2_state state;
  memcpy(&state, start, sizeof state);
  update(hash, &state, in, length);
  select_kernel()->compress(state.h, state.buffer, 1, state.compressed + state.buffered, true);
  store_digest(out, output_length, state.h, 1);
  hg_wipe(&state, sizeof state);
}

static const char *kernel_name(void) {
  return select_kernel()->name;
}

#include "hash/blake2/batch.h"

const hg_hash_mode MODE_NAME = {.state_size = sizeof(blake2_state),
                                .init = init,
                                .is_sound = is_sound,
                                .update = update,
                                .digest = digest,
                                .digest_lanes = digest_lanes,
                                .kernel_name = kernel_name,
                                .lanes_kernel_name = lanes_kernel_name};
