/* SHA-512 by name, for Ed25519. The caller wipes the state. */
#ifndef HG_SHA512_H
#define HG_SHA512_H

#include "hash/block/block.h"

typedef struct {
  hg_block_state header;
  uint64_t words[8];
  uint8_t buffer[128];
} hg_sha512_state;

void hg_sha512_init(hg_sha512_state *state);
void hg_sha512_update(hg_sha512_state *state, const uint8_t *in, size_t length);
void hg_sha512_finish(const hg_sha512_state *state, uint8_t out[64]);

#endif
