/* Key set-up, sealing, opening and AES-CTR, with the key, the text and the tag secret. */
#include "aead/aes/aes.h"
#include "check.h"

/* Between them, these take every loop and tail of every kernel. */
static const size_t LENGTHS[] = {0,   1,   16,   64,   100,  150,  250,
                                 500, 750, 1024, 1400, 1600, 2000, 6507};
#define LONGEST 6507

static uint8_t text[LONGEST], aad[LONGEST], nonce[HG_AEAD_MAX_NONCE_LENGTH];

static void check_aead(const hg_aead *aead, size_t length) {
  uint64_t state[HG_AEAD_MAX_STATE_SIZE / 8] = {0};
  uint8_t tag[HG_AEAD_TAG_LENGTH];
  random_secret((uint8_t *)state, aead->key_length);
  if (aead->prepare)
    aead->prepare(state);

  /* The text starts public, so that only the key can make the result secret. */
  hg_aead_message message = {nonce, aad, length / 3, text, text, length};
  random_bytes(text, length);
  random_secret(aad, message.aad_length);
  hg_aead_seal(aead, state, &message, tag);
  reveal(text, length);
  reveal(tag, sizeof tag);

  for (uint8_t forged = 0; forged < 2; forged++) {
    random_secret(text, length);
    hg_aead_seal(aead, state, &message, tag);
    tag[0] ^= forged;
    bool authentic = hg_aead_decrypt(aead, state, &message, tag);
    reveal(&authentic, sizeof authentic);
    CHECK(authentic == !forged, "%s, %zu bytes", aead->name, length);
  }
}

static void check_level(const char *level) {
  (void)level;
  for (size_t i = 0; i < HG_COUNT(LENGTHS); i++) {
    check_aead(&hg_chacha20poly1305, LENGTHS[i]);
    check_aead(&hg_xchacha20poly1305, LENGTHS[i]);
    check_aead(&hg_aes128gcm, LENGTHS[i]);
    check_aead(&hg_aes256gcm, LENGTHS[i]);

    uint8_t key[16];
    random_secret(key, sizeof key);
    hg_aes_ctr(text, text, LENGTHS[i], key, sizeof key, nonce);
    reveal(text, LENGTHS[i]);
  }
}

int main(void) {
  for_each_checked_level(check_level);
  return 0;
}
