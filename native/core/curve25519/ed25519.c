#include "curve25519.h"
#include "hash/sha512/sha512.h"
#include "kernel.h"
#include "scalar.h"
#include "tables.h"

/* SHA-512(prefix, message) modulo L. */
static hg_u256 hash_to_scalar(const uint8_t *prefix, size_t prefix_length, const uint8_t *message,
                              size_t length) {
  hg_sha512_state state;
  uint8_t digest[64];
  hg_sha512_init(&state);
  hg_sha512_update(&state, prefix, prefix_length);
  hg_sha512_update(&state, message, length);
  hg_sha512_finish(&state, digest);
  return hg_scalar_reduce(digest);
}

static hg_u256 challenge(const uint8_t r[32], const uint8_t public_key[32], const uint8_t *message,
                         size_t length) {
  uint8_t prefix[64];
  memcpy(prefix, r, 32);
  memcpy(prefix + 32, public_key, 32);
  return hash_to_scalar(prefix, sizeof prefix, message, length);
}

static void encode_base_multiple(uint8_t out[32], const hg_u256 *scalar) {
  hg_u256 encoded;
  hg_curve25519_select()->edwards_base(&encoded, scalar);
  u256_store(out, &encoded);
}

static HG_NOINLINE void expand(hg_ed25519_key *key, const uint8_t *seed) {
  hg_sha512_state state;
  uint8_t digest[64];
  hg_sha512_init(&state);
  hg_sha512_update(&state, seed, HG_CURVE25519_KEY_SIZE);
  hg_sha512_finish(&state, digest);

  hg_u256 scalar = u256_clamp(u256_load(digest));
  u256_store(key->scalar, &scalar);
  memcpy(key->nonce_key, digest + 32, 32);
  encode_base_multiple(key->public_key, &scalar);
}

void hg_ed25519_expand(hg_ed25519_key *key, const uint8_t seed[32]) {
  expand(key, seed);
  hg_curve25519_wipe_stack();
}

static HG_NOINLINE void sign(uint8_t *signature, const hg_ed25519_key *key, const uint8_t *message,
                             size_t length) {
  uint8_t r[32];
  hg_u256 nonce = hash_to_scalar(key->nonce_key, sizeof key->nonce_key, message, length);
  encode_base_multiple(r, &nonce);

  hg_u256 h = challenge(r, key->public_key, message, length), scalar = u256_load(key->scalar);
  hg_u256 s = hg_scalar_mul_add(&h, &scalar, &nonce);
  /* Written last, in case the signature overlaps the message. */
  memcpy(signature, r, 32);
  u256_store(signature + 32, &s);
}

void hg_ed25519_sign(uint8_t signature[64], const hg_ed25519_key *key, const uint8_t *message,
                     size_t length) {
  sign(signature, key, message, length);
  hg_curve25519_wipe_stack();
}

bool hg_ed25519_verify_var(const uint8_t signature[64], const uint8_t public_key[32],
                           const uint8_t *message, size_t length) {
  hg_u256 r = u256_load(signature), s = u256_load(signature + 32), a = u256_load(public_key);
  if (!u256_less_var(&s, &hg_scalar_order))
    return false;
  hg_u256 h = challenge(signature, public_key, message, length), expected;
  /* The expected encoding is canonical, so no other form of R can match. */
  return hg_curve25519_select()->commitment_var(&expected, &s, &h, &a) &&
         memcmp(&expected, &r, sizeof r) == 0;
}
