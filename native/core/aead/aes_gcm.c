/* AES-GCM (NIST SP 800-38D) with 96-bit nonces and 128-bit tags. */
#include "aead/aes/aes.h"

/* Counter 0 is unused and 1 masks the tag. The counter must not come round to either. */
#define MAX_LENGTH ((uint64_t)(UINT32_MAX - 1) * HG_AES_BLOCK)

_Static_assert(sizeof(hg_aes_key) <= HG_AEAD_MAX_STATE_SIZE, "a state holds a key");

#define DEFINE_GCM(bits)                                                              \
  static void prepare_##bits(void *state) {                                           \
    hg_aes_select()->expand(state, state, HG_AES_ROUNDS(bits / 8));                   \
  }                                                                                   \
  static void crypt_##bits(const void *state, const hg_aead_message *message,         \
                           hg_direction direction, uint8_t tag[HG_AEAD_TAG_LENGTH]) { \
    hg_aes_select()->gcm(state, HG_AES_ROUNDS(bits / 8), message, direction, tag);    \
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
