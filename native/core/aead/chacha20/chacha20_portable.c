#include "aead/chacha20/chacha20.h"
#include "secret.h"

#define HELPER HG_INLINE
typedef uint32_t word;

HELPER word rotate(word x, int count) {
  return HG_ROTL32(x, count);
}

#include "aead/chacha20/rounds.h"

HELPER void permute(word x[16]) {
  for (int round = 0; round < 20; round += 2) {
    mix(x, 0);
    mix(x, 1);
  }
}

/* The block that comes `ahead` blocks after the state's own. */
HELPER void block(word x[16], const hg_chacha20 *state, word ahead) {
  memcpy(x, state->words, sizeof state->words);
  x[HG_CHACHA20_COUNTER] += ahead;
  permute(x);
  HG_UNROLL
  for (int i = 0; i < 16; i++)
    x[i] += state->words[i];
  x[HG_CHACHA20_COUNTER] += ahead;
}

static void keystream(const hg_chacha20 *state, uint8_t *out, size_t length) {
  word x[16];
  (void)length;
  block(x, state, 0);
  HG_UNROLL
  for (size_t i = 0; i < 16; i++)
    hg_store32_le(out + 4 * i, x[i]);
}

static void bulk(const hg_chacha20 *state, uint8_t *out, const uint8_t *in, size_t length) {
  for (size_t at = 0; at < length; at += HG_CHACHA20_BLOCK) {
    word x[16];
    block(x, state, (word)(at / HG_CHACHA20_BLOCK));
    HG_UNROLL
    for (size_t i = 0; i < 16; i++)
      hg_store32_le(out + at + 4 * i, hg_load32_le(in + at + 4 * i) ^ x[i]);
  }
}

const hg_chacha20_kernel hg_chacha20_portable = {
    "portable", 0, HG_CHACHA20_BLOCK, HG_CHACHA20_BLOCK, keystream, bulk, NULL};

/* One block is a chain of dependent steps, which scalar units run at least as fast as vector ones.
 */
void hg_hchacha20(uint8_t subkey[32], const uint8_t key[32], const uint8_t nonce[16]) {
  hg_chacha20 state;
  hg_chacha20_init(&state, key, hg_load32_le(nonce), nonce + 4);
  permute(state.words);
  for (size_t i = 0; i < 4; i++) {
    hg_store32_le(subkey + 4 * i, state.words[i]);
    hg_store32_le(subkey + 16 + 4 * i, state.words[12 + i]);
  }
  hg_wipe(&state, sizeof state);
}
