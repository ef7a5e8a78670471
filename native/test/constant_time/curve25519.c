/* Every X25519 and Ed25519 operation that takes a secret. */
#include "curve25519/curve25519.h"

#include "check.h"

#define BATCH 9 /* a full set of lanes, and one key alone */

static void check_x25519(void) {
  uint8_t secret[32], peers[BATCH][32], out[BATCH][32], valid[BATCH];
  random_secret(secret, sizeof secret);
  hg_x25519_public_key(out[0], secret);
  reveal(out[0], 32);

  /* Some protocols keep the peer's point secret too. */
  random_secret((uint8_t *)peers, sizeof peers);
  valid[0] = hg_x25519_shared_secret(out[0], secret, peers[0]);
  reveal(out[0], 32);
  mark_public(valid, 1);
  CHECK(valid[0], "a random key gave no secret");

  hg_x25519_shared_secrets((uint8_t *)out, valid, secret, (uint8_t *)peers, BATCH);
  for (int i = 0; i < BATCH; i++)
    reveal(out[i], 32);
}

static void check_ed25519(void) {
  uint8_t seed[32], message[200], signature[64];
  hg_ed25519_key key;
  random_secret(seed, sizeof seed);
  random_secret(message, sizeof message);
  hg_ed25519_expand(&key, seed);
  reveal(key.public_key, 32);
  hg_ed25519_sign(signature, &key, message, sizeof message);
  reveal(signature, 32);
  reveal(signature + 32, 32);
  mark_public(message, sizeof message);
  CHECK(hg_ed25519_verify_var(signature, key.public_key, message, sizeof message), "no signature");
}

static void check_level(const char *level) {
  printf("level \"%s\": %s, %s\n", level, hg_curve25519_kernel_name(),
         hg_x25519_batch_kernel_name());
  check_x25519();
  check_ed25519();
}

int main(void) {
  for_each_checked_level(check_level);
  return 0;
}
