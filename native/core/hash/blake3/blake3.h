/* What BLAKE3 offers beyond hg_hash_mode. `state` is that of hg_blake3_mode. */
#ifndef HG_BLAKE3_H
#define HG_BLAKE3_H

#include "hash/algorithm.h"

/* The chaining values of a subtree's two halves. */
#define HG_BLAKE3_PAIR 64

/* Starts the key derivation mode. */
void hg_blake3_init_derive_key(void *state, hg_message context);

/* Whether `length` bytes at `position` in the input form a subtree: a power of two of chunks, at
 * least two, at a multiple of its own size. */
bool hg_blake3_is_subtree(uint64_t position, uint64_t length);

/* Hashes a subtree apart from the rest of the input, so that threads can share one message. */
void hg_blake3_hash_subtree(const void *state, uint64_t position, hg_message subtree,
                            uint8_t pair[HG_BLAKE3_PAIR]);

/* Adds a hashed subtree to the input. Returns false unless it can come next. */
bool hg_blake3_append_subtree(void *state, uint64_t position, uint64_t length,
                              const uint8_t pair[HG_BLAKE3_PAIR]);

#endif
