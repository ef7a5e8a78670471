/* Authenticated encryption. No branch or address depends on a key, a text or a tag. */
#ifndef HG_AEAD_H
#define HG_AEAD_H

#include "secret.h"

#define HG_AEAD_TAG_LENGTH 16
#define HG_AEAD_MAX_NONCE_LENGTH 24
#define HG_AEAD_MAX_STATE_SIZE 976

/* `in` and `out` hold `length` bytes, and are the same memory or apart. The nonce and the
 * associated data are read before `out` is written. No other thread may write to any of them. */
typedef struct {
  const uint8_t *nonce;
  const uint8_t *aad;
  size_t aad_length;
  const uint8_t *in;
  uint8_t *out;
  size_t length; /* at most the algorithm's max_length */
} hg_aead_message;

typedef enum { HG_ENCRYPT, HG_DECRYPT } hg_direction;

/* A state is `state_size` bytes, aligned to 8, whose first `key_length` bytes the caller fills with
 * the key. It holds no pointer or length, so it may be copied and any contents are safe. */
typedef struct {
  const char *name;
  size_t key_length;
  size_t nonce_length;
  size_t state_size;
  uint64_t max_length;
  /* Expands the key in place. NULL where the key is the whole state. */
  void (*prepare)(void *state);
  /* Writes `out`, and gives the tag that belongs to the ciphertext. */
  void (*crypt)(const void *state, const hg_aead_message *message, hg_direction direction,
                uint8_t tag[HG_AEAD_TAG_LENGTH]);
} hg_aead;

extern const hg_aead hg_chacha20poly1305, hg_xchacha20poly1305, hg_aes128gcm, hg_aes256gcm;

/* Whether the tag is right. Writes `out` either way: callers want hg_aead_open. */
bool hg_aead_decrypt(const hg_aead *aead, const void *state, const hg_aead_message *message,
                     const uint8_t tag[HG_AEAD_TAG_LENGTH]);

HG_INLINE void hg_aead_seal(const hg_aead *aead, const void *state, const hg_aead_message *message,
                            uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  aead->crypt(state, message, HG_ENCRYPT, tag);
}

/* Leaves zeros in `out` unless the tag is right. The verdict is public, so this may branch on it.
 */
HG_INLINE bool hg_aead_open(const hg_aead *aead, const void *state, const hg_aead_message *message,
                            const uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  if (hg_aead_decrypt(aead, state, message, tag))
    return true;
  hg_wipe(message->out, message->length);
  return false;
}

#endif
