/* What a hash algorithm provides. HMAC, batching and the addon are written once over this. */
#ifndef HG_HASH_ALGORITHM_H
#define HG_HASH_ALGORITHM_H

#include "config.h"

#define HG_HASH_MAX_BLOCK 168
/* The longest output, but for extendable ones. */
#define HG_HASH_MAX_DIGEST 64

typedef struct hg_hash hg_hash;

typedef struct {
  const uint8_t *data;
  size_t length;
} hg_message;

/* Messages in, digests out back to back. */
typedef struct {
  size_t count;
  const hg_message *messages; /* NULL when the messages are packed */
  const uint8_t *packed;
  size_t item_length;
  uint8_t *out; /* clear of the input, or equal to `packed` with output_length == item_length */
  size_t output_length;
} hg_batch;

HG_INLINE hg_message hg_batch_message(const hg_batch *batch, size_t index) {
  if (batch->messages)
    return batch->messages[index];
  return (hg_message){batch->packed + index * batch->item_length, batch->item_length};
}

/* The operations that a family of algorithms shares. A state is plain bytes, aligned to 8, with the
 * same layout under every kernel. */
typedef struct {
  size_t state_size;

  /* The lengths are within the algorithm's limits. An empty key means none. */
  void (*init)(const hg_hash *hash, void *state, size_t output_length, hg_message key);

  /* Whether the other operations stay in bounds on these bytes, whatever their origin. */
  bool (*is_sound)(const hg_hash *hash, const void *state);

  void (*update)(const hg_hash *hash, void *state, const uint8_t *in, size_t length);

  /* The digest of what `state` has taken in, followed by `in`. `out` may overlap `in`. */
  void (*digest)(const hg_hash *hash, const void *state, const uint8_t *in, size_t length,
                 uint8_t *out, size_t output_length);

  /* Extendable algorithms only: ends the input and gives the next bytes of output. */
  void (*squeeze)(const hg_hash *hash, void *state, uint8_t *out, size_t length);

  /* Optional: as `digest` for each message, across SIMD lanes. Returns how many messages, counted
   * from the first, it has hashed. */
  size_t (*digest_lanes)(const hg_hash *hash, const void *state, const hg_batch *batch);

  const char *(*kernel_name)(void);
  const char *(*lanes_kernel_name)(void); /* present with digest_lanes */
} hg_hash_mode;

struct hg_hash {
  const char *name;
  const hg_hash_mode *mode;
  size_t output_length; /* the default */
  size_t block_length;
  size_t min_output_length, max_output_length; /* 0 and 0 if fixed, up to SIZE_MAX if extendable */
  size_t min_key_length, max_key_length;
  const void *iv;       /* for block modes; NULL means zeros */
  uint8_t padding_mark; /* for block modes: the byte that follows the message */
};

extern const hg_hash_mode hg_md5_mode, hg_sha1_mode, hg_sha256_mode, hg_sha512_mode, hg_keccak_mode,
    hg_blake2b_mode, hg_blake2s_mode, hg_blake3_mode, hg_ripemd160_mode;

#define HG_HASH_COUNT 19
extern const hg_hash hg_hashes[HG_HASH_COUNT];

#endif
