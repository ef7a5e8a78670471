/* AES-GCM (NIST SP 800-38D) with 96-bit nonces and 128-bit tags. */
#include "aead/aes/aes.h"
#include "words.h"

/* Counter 0 is unused and 1 masks the tag. The counter must not come round to either. */
#define MAX_LENGTH ((uint64_t)(UINT32_MAX - 1) * HG_AES_BLOCK)

_Static_assert(sizeof(hg_aes_key) <= HG_AEAD_MAX_STATE_SIZE, "a state holds a key");

static void crypt_gcm(const hg_aes_key *key, int rounds, const hg_aead_message *message,
                      hg_direction direction, uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  const hg_aes_kernel *kernel = hg_aes_select();
  uint64_t nonce_end = (uint64_t)hg_load32_be(message->nonce + 8) << 32;
  hg_aes aes = {key, rounds, {nonce_end | 2, hg_load64_be(message->nonce)}, {0, 0}};

  uint8_t block[HG_AES_BLOCK];
  hg_store64_be(block, (uint64_t)message->aad_length * 8);
  hg_store64_be(block + 8, (uint64_t)message->length * 8);
  if (message->aad_length > 0)
    kernel->hash(&aes, message->aad, message->aad_length);
  kernel->ctr_and_hash(&aes, message->out, message->in, message->length, direction);
  kernel->hash(&aes, block, sizeof block);

  hg_store64_be(block, aes.hash[1]);
  hg_store64_be(block + 8, aes.hash[0]);
  aes.counter[0] = nonce_end | 1;
  kernel->ctr(&aes, tag, block, sizeof block);
  hg_wipe(block, sizeof block);
  hg_wipe(aes.hash, sizeof aes.hash);
}

#define DEFINE_GCM(bits)                                                              \
  static void prepare_##bits(void *state) {                                           \
    hg_aes_select()->expand(state, state, HG_AES_ROUNDS(bits / 8));                   \
  }                                                                                   \
  static void crypt_##bits(const void *state, const hg_aead_message *message,         \
                           hg_direction direction, uint8_t tag[HG_AEAD_TAG_LENGTH]) { \
    crypt_gcm(state, HG_AES_ROUNDS(bits / 8), message, direction, tag);               \
  }                                                                                   \
  const hg_aead hg_aes##bits##gcm = {                                                 \
      .name = "aes" #bits "gcm",                                                      \
      .key_length = bits / 8,                                                         \
      .nonce_length = 12,                                                             \
      .state_size = sizeof(hg_aes_key),                                               \
      .max_length = MAX_LENGTH,                                                       \
      .prepare = prepare_##bits,                                                      \
      .crypt = crypt_##bits,                                                          \
  }

DEFINE_GCM(128);
DEFINE_GCM(256);
