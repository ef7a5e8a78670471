#include "aead/aead.h"

bool hg_aead_decrypt(const hg_aead *aead, const void *state, const hg_aead_message *message,
                     const uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  uint8_t expected[HG_AEAD_TAG_LENGTH];
  aead->crypt(state, message, HG_DECRYPT, expected);
  bool authentic = hg_equal(expected, tag, sizeof expected);
  hg_wipe(expected, sizeof expected);
  return authentic;
}
