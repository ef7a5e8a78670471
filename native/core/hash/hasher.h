/* A running hash or HMAC of any algorithm, in memory that the caller owns and may copy. */
#ifndef HG_HASHER_H
#define HG_HASHER_H

#include "hash/algorithm.h"

#define HG_HASH_MAX_STATE 1936

/* Followed by the algorithm's state, and for HMAC by the outer state too. */
typedef struct {
  uint32_t algorithm; /* an index into hg_hashes */
  uint32_t is_hmac;
} hg_hasher;

/* Room for any hasher. */
typedef struct {
  hg_hasher hasher;
  uint64_t states[2 * HG_HASH_MAX_STATE / 8];
} hg_any_hasher;

HG_INLINE const hg_hash *hg_hasher_hash(const hg_hasher *hasher) {
  return &hg_hashes[hasher->algorithm];
}

HG_INLINE size_t hg_hasher_size_for(const hg_hash *hash, bool is_hmac) {
  return sizeof(hg_hasher) + hash->mode->state_size * (is_hmac ? 2 : 1);
}

HG_INLINE size_t hg_hasher_size(const hg_hasher *hasher) {
  return hg_hasher_size_for(hg_hasher_hash(hasher), hasher->is_hmac);
}

/* Whether untrusted bytes, `available` of them and at least the header, are safe to work on. */
bool hg_hasher_is_sound(const hg_hasher *hasher, size_t available);

bool hg_hash_allows_key(const hg_hash *hash, size_t length);
bool hg_hash_allows_output(const hg_hash *hash, size_t length);
bool hg_hasher_allows_output(const hg_hasher *hasher, size_t length);

/* Lengths must be within the algorithm's limits. An empty key means none. */
void hg_hasher_init(hg_hasher *hasher, const hg_hash *hash, size_t output_length, hg_message key);
void hg_hasher_init_hmac(hg_hasher *hasher, const hg_hash *hash, hg_message key);

void hg_hasher_update(hg_hasher *hasher, hg_message message);

/* The digest of the input so far followed by `message`, which `out` may overlap. */
void hg_hasher_digest(const hg_hasher *hasher, hg_message message, uint8_t *out, size_t length);

/* As hg_hasher_digest, for each message. */
void hg_hasher_digest_batch(const hg_hasher *hasher, const hg_batch *batch);

/* For extendable algorithms without HMAC. */
void hg_hasher_squeeze(hg_hasher *hasher, uint8_t *out, size_t length);

/* The unkeyed digest, of the default length. */
void hg_hash_digest(const hg_hash *hash, hg_message message, uint8_t *out);

#endif
