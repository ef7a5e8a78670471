/* ChaCha20-Poly1305 (RFC 8439) and XChaCha20-Poly1305 (draft-irtf-cfrg-xchacha-03). */
#include "aead/aead.h"
#include "aead/chacha20/chacha20.h"
#include "aead/poly1305/poly1305.h"
#include "aead/xor.h"

/* Block 0 keys Poly1305, and the counter must not come round to it. */
#define MAX_LENGTH ((uint64_t)UINT32_MAX * HG_CHACHA20_BLOCK)

/* The second pass over a piece this long finds it in cache. */
#define PIECE (64 * 1024)

static void crypt_with_nonce(const uint8_t key[32], const uint8_t nonce[12],
                             const hg_aead_message *message, hg_direction direction,
                             uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  const hg_chacha20_kernel *kernel = hg_chacha20_select();
  const uint8_t *in = message->in;
  uint8_t *out = message->out;
  size_t length = message->length;

  hg_chacha20 cipher;
  uint8_t position[16] = {0};
  memcpy(position + 4, nonce, 12);
  hg_chacha20_init(&cipher, key, position);

  /* Block 0 shares its pass with the head of the text, which is all of a short message. */
  _Alignas(64) uint8_t stream[HG_CHACHA20_MAX_BURST];
  size_t head = HG_MIN(length, kernel->burst - HG_CHACHA20_BLOCK);
  kernel->keystream(&cipher, stream, HG_CHACHA20_BLOCK + head);
  cipher.words[HG_CHACHA20_COUNTER] = (uint32_t)(1 + head / HG_CHACHA20_BLOCK);

  hg_poly1305 mac;
  hg_poly1305_init(&mac, stream);
  hg_poly1305_update_padded(&mac, message->aad, message->aad_length);

  for (size_t at = 0, end; at < length; at = end, head = 0) {
    end = at + head + HG_MIN(length - at - head, PIECE);
    if (direction == HG_DECRYPT)
      hg_poly1305_update_padded(&mac, in + at, end - at);
    hg_xor(out, in, stream + HG_CHACHA20_BLOCK, head);
    if (at + head < end)
      hg_chacha20_xor(&cipher, out + at + head, in + at + head, end - at - head);
    if (direction == HG_ENCRYPT)
      hg_poly1305_update_padded(&mac, out + at, end - at);
  }

  hg_poly1305_block(&mac, message->aad_length, length);
  hg_poly1305_finish(&mac, tag);
  hg_wipe(stream, HG_CHACHA20_BLOCK + HG_MIN(length, kernel->burst - HG_CHACHA20_BLOCK));
  hg_wipe(&cipher, sizeof cipher);
}

static void crypt_chacha(const void *key, const hg_aead_message *message, hg_direction direction,
                         uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  crypt_with_nonce(key, message->nonce, message, direction, tag);
}

static void crypt_xchacha(const void *key, const hg_aead_message *message, hg_direction direction,
                          uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  uint8_t subkey[32], nonce[12] = {0};
  hg_hchacha20(subkey, key, message->nonce);
  memcpy(nonce + 4, message->nonce + 16, 8);
  crypt_with_nonce(subkey, nonce, message, direction, tag);
  hg_wipe(subkey, sizeof subkey);
}

const hg_aead hg_chacha20poly1305 = {
    .name = "chacha20poly1305",
    .key_length = 32,
    .nonce_length = 12,
    .state_size = 32,
    .max_length = MAX_LENGTH,
    .crypt = crypt_chacha,
};

const hg_aead hg_xchacha20poly1305 = {
    .name = "xchacha20poly1305",
    .key_length = 32,
    .nonce_length = 24,
    .state_size = 32,
    .max_length = MAX_LENGTH,
    .crypt = crypt_xchacha,
};
