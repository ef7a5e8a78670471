/* ChaCha20-Poly1305 (RFC 8439) and XChaCha20-Poly1305 (draft-irtf-cfrg-xchacha-03). */
#include "aead/aead.h"
#include "aead/chacha20/chacha20.h"
#include "aead/poly1305/poly1305.h"
#include "aead/xor.h"

/* Block 0 keys Poly1305, and the counter must not come round to it. */
#define MAX_LENGTH ((uint64_t)UINT32_MAX * HG_CHACHA20_BLOCK)

/* The second pass over a piece this long finds it in cache. */
#define PIECE (64 * 1024)

/* A message on its way. Its first `crypted` bytes are through the cipher, and the first `absorbed`
 * bytes of its ciphertext through Poly1305, which leads when decrypting and follows otherwise. */
typedef struct {
  hg_chacha20 cipher;
  hg_poly1305 mac;
  const uint8_t *in, *ciphertext;
  uint8_t *out;
  size_t crypted, absorbed;
  hg_direction direction;
} progress;

HG_INLINE void absorb_to(progress *p, size_t end) {
  if (p->absorbed >= end)
    return;
  hg_poly1305_update_padded(&p->mac, p->ciphertext + p->absorbed, end - p->absorbed);
  p->absorbed = end;
}

HG_INLINE void crypt_to(progress *p, size_t end) {
  if (p->crypted >= end)
    return;
  hg_chacha20_xor(&p->cipher, p->out + p->crypted, p->in + p->crypted, end - p->crypted);
  p->crypted = end;
}

/* Takes as many whole strides as `length` has left, in one pass. */
static void run_together(progress *p, const hg_chacha20_kernel *kernel, size_t length) {
  if (p->direction == HG_ENCRYPT)
    crypt_to(p, p->crypted + kernel->stride);
  size_t run = (length - p->crypted) & ~(kernel->stride - 1);
  kernel->bulk_and_mac(&p->cipher, p->out + p->crypted, p->in + p->crypted, run, &p->mac,
                       p->ciphertext + p->absorbed);
  hg_chacha20_skip(&p->cipher, run);
  p->crypted += run;
  p->absorbed += run;
}

static void crypt_with_nonce(const uint8_t key[32], const uint8_t nonce[12],
                             const hg_aead_message *message, hg_direction direction,
                             uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  const hg_chacha20_kernel *kernel = hg_chacha20_select();
  size_t length = message->length, head = HG_MIN(length, kernel->burst - HG_CHACHA20_BLOCK);
  bool together = kernel->bulk_and_mac && length - head >= 2 * kernel->stride;
  progress p;
  p.in = message->in, p.out = message->out, p.direction = direction;
  p.ciphertext = direction == HG_DECRYPT ? p.in : p.out;
  p.crypted = head, p.absorbed = 0;

  /* Block 0 shares its pass with the head of the text, which is all of a short message. */
  _Alignas(64) uint8_t stream[HG_CHACHA20_MAX_BURST];
  hg_chacha20_init(&p.cipher, key, 0, nonce);
  kernel->keystream(&p.cipher, stream, HG_CHACHA20_BLOCK + head);
  hg_chacha20_skip(&p.cipher, HG_CHACHA20_BLOCK + head);
  hg_poly1305_init(&p.mac, stream);
  hg_poly1305_update_padded(&p.mac, message->aad, message->aad_length);
  if (direction == HG_DECRYPT)
    absorb_to(&p, together ? head : HG_MIN(length, PIECE));
  hg_xor(p.out, p.in, stream + HG_CHACHA20_BLOCK, head);

  if (together)
    run_together(&p, kernel, length);
  while (p.crypted < length || p.absorbed < length) {
    size_t end = p.crypted + HG_MIN(length - p.crypted, PIECE);
    if (direction == HG_DECRYPT)
      absorb_to(&p, end);
    crypt_to(&p, end);
    absorb_to(&p, end);
  }

  hg_poly1305_block(&p.mac, message->aad_length, length);
  hg_poly1305_finish(&p.mac, tag);
  hg_wipe(stream, HG_CHACHA20_BLOCK + head);
  hg_wipe(&p.cipher, sizeof p.cipher);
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
