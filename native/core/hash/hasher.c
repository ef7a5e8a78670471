#include "hash/hasher.h"

#include "secret.h"

static const hg_message NO_KEY = {NULL, 0};

static const void *outer_state(const hg_hasher *hasher) {
  return (const uint8_t *)(hasher + 1) + hg_hasher_hash(hasher)->mode->state_size;
}

bool hg_hasher_is_sound(const hg_hasher *hasher, size_t available) {
  if (hasher->algorithm >= HG_HASH_COUNT || hg_hasher_size(hasher) > available)
    return false;
  const hg_hash *hash = hg_hasher_hash(hasher);
  return hash->mode->is_sound(hash, hasher + 1) &&
         (!hasher->is_hmac || hash->mode->is_sound(hash, outer_state(hasher)));
}

bool hg_hash_allows_key(const hg_hash *hash, size_t length) {
  return length == 0 || (length >= hash->min_key_length && length <= hash->max_key_length);
}

bool hg_hash_allows_output(const hg_hash *hash, size_t length) {
  return length == hash->output_length ||
         (hash->max_output_length > 0 && length >= hash->min_output_length &&
          length <= hash->max_output_length);
}

bool hg_hasher_allows_output(const hg_hasher *hasher, size_t length) {
  const hg_hash *hash = hg_hasher_hash(hasher);
  return hasher->is_hmac ? length == hash->output_length : hg_hash_allows_output(hash, length);
}

void hg_hasher_init(hg_hasher *hasher, const hg_hash *hash, size_t output_length, hg_message key) {
  *hasher = (hg_hasher){.algorithm = (uint32_t)(hash - hg_hashes)};
  hash->mode->init(hash, hasher + 1, output_length, key);
}

/* RFC 2104. Both key blocks are absorbed here, once. */
void hg_hasher_init_hmac(hg_hasher *hasher, const hg_hash *hash, hg_message key) {
  static const uint8_t pads[2] = {0x36, 0x36 ^ 0x5c};
  uint8_t block[HG_HASH_MAX_BLOCK];
  hg_wipe(block, sizeof block);
  if (key.length > hash->block_length)
    hg_hash_digest(hash, key, block);
  else if (key.length > 0)
    memcpy(block, key.data, key.length);

  *hasher = (hg_hasher){.algorithm = (uint32_t)(hash - hg_hashes), .is_hmac = true};
  for (size_t pass = 0; pass < 2; pass++) {
    void *state = (uint8_t *)(hasher + 1) + pass * hash->mode->state_size;
    for (size_t i = 0; i < sizeof block; i++)
      block[i] ^= pads[pass];
    hash->mode->init(hash, state, hash->output_length, NO_KEY);
    hash->mode->update(hash, state, block, hash->block_length);
  }
  hg_wipe(block, sizeof block);
}

void hg_hasher_update(hg_hasher *hasher, hg_message message) {
  const hg_hash *hash = hg_hasher_hash(hasher);
  hash->mode->update(hash, hasher + 1, message.data, message.length);
}

void hg_hasher_digest(const hg_hasher *hasher, hg_message message, uint8_t *out, size_t length) {
  const hg_hash *hash = hg_hasher_hash(hasher);
  hash->mode->digest(hash, hasher + 1, message.data, message.length, out, length);
  if (hasher->is_hmac)
    hash->mode->digest(hash, outer_state(hasher), out, length, out, length);
}

static void digest_each(const hg_hash *hash, const void *state, const hg_batch *batch) {
  size_t done = hash->mode->digest_lanes ? hash->mode->digest_lanes(hash, state, batch) : 0;
  for (size_t i = done; i < batch->count; i++) {
    hg_message message = hg_batch_message(batch, i);
    hash->mode->digest(hash, state, message.data, message.length,
                       batch->out + i * batch->output_length, batch->output_length);
  }
}

void hg_hasher_digest_batch(const hg_hasher *hasher, const hg_batch *batch) {
  const hg_hash *hash = hg_hasher_hash(hasher);
  digest_each(hash, hasher + 1, batch);
  if (hasher->is_hmac) {
    hg_batch outer = *batch;
    outer.messages = NULL;
    outer.packed = batch->out;
    outer.item_length = batch->output_length;
    digest_each(hash, outer_state(hasher), &outer);
  }
}

void hg_hasher_squeeze(hg_hasher *hasher, uint8_t *out, size_t length) {
  const hg_hash *hash = hg_hasher_hash(hasher);
  hash->mode->squeeze(hash, hasher + 1, out, length);
}

void hg_hash_digest(const hg_hash *hash, hg_message message, uint8_t *out) {
  uint64_t state[HG_HASH_MAX_STATE / 8];
  hash->mode->init(hash, state, hash->output_length, NO_KEY);
  hash->mode->digest(hash, state, message.data, message.length, out, hash->output_length);
}
