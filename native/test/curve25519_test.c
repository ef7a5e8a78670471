/* Published values on every kernel, and every kernel against the portable one. With the argument
 * "million", RFC 7748's longest iteration on the fastest kernel instead. */
#include "curve25519/curve25519.h"

#include "check.h"
#include "curve25519/kernel.h"
#include "curve25519/tables.h"

#define CASES 6
#define BATCH 19 /* two full sets of lanes and a part of one */

static bool equals_hex(const uint8_t *bytes, const char *hex) {
  uint8_t expected[64];
  return memcmp(bytes, expected, from_hex(expected, hex)) == 0;
}

static void iterate(long rounds, const char *expected) {
  uint8_t k[32] = {9}, u[32] = {9}, previous[32];
  for (long round = 0; round < rounds; round++) {
    memcpy(previous, k, 32);
    CHECK(hg_x25519_shared_secret(k, k, u), "round %ld", round);
    memcpy(u, previous, 32);
  }
  CHECK(equals_hex(k, expected), "%ld rounds on %s", rounds, hg_curve25519_kernel_name());
}

/* RFC 7748, sections 5.2 and 6.1. */
static void check_published_x25519(const char *level) {
  uint8_t secret[32], key[32];
  iterate(1, "422c8e7a6227d7bca1350b3e2bb7279f7897b87bb6854b783c60e80311ae3079");
  from_hex(secret, "77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a");
  hg_x25519_public_key(key, secret);
  CHECK(equals_hex(key, "8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a"),
        "level \"%s\"", level);
  from_hex(key, "de9edb7d7b7dc1b4d35b61c2ece435373f8343c85b78674dadfc7e146f882b4f");
  CHECK(hg_x25519_shared_secret(key, secret, key) &&
            equals_hex(key, "4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742"),
        "level \"%s\"", level);
}

/* The second signature of the Ed25519 authors' list. */
static void check_published_ed25519(const char *level) {
  uint8_t seed[32], signature[64], message = 0x72;
  hg_ed25519_key key;
  from_hex(seed, "4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb");
  hg_ed25519_expand(&key, seed);
  hg_ed25519_sign(signature, &key, &message, 1);
  CHECK(equals_hex(signature, "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da"
                              "085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00"),
        "level \"%s\"", level);
  CHECK(hg_ed25519_verify_var(signature, key.public_key, &message, 1), "level \"%s\"", level);
}

/* Nobody can sign for a key whose y is small enough to have a second encoding, so only the kernel
 * can show that the encoding itself is what it refuses. */
static void check_key_decoding(const char *level) {
  const hg_curve25519_kernel *kernel = hg_curve25519_select();
  hg_u256 r, one = {{1}}, on_curve = {{3}}, off_curve = {{2}}, plus_p = hg_curve25519_p;
  plus_p.word[0] += 3;
  CHECK(kernel->commitment_var(&r, &one, &one, &on_curve), "level \"%s\"", level);
  CHECK(!kernel->commitment_var(&r, &one, &one, &plus_p), "level \"%s\"", level);
  CHECK(!kernel->commitment_var(&r, &one, &one, &off_curve), "level \"%s\"", level);
}

static uint8_t secrets[CASES][32], peers[BATCH][32];

typedef struct {
  uint8_t public_keys[CASES][32], signatures[CASES][64], shared[BATCH][32], valid[BATCH];
} results;

static results portable;

static void compute(results *out) {
  for (int i = 0; i < CASES; i++) {
    hg_ed25519_key key;
    hg_x25519_public_key(out->public_keys[i], secrets[i]);
    hg_ed25519_expand(&key, secrets[i]);
    hg_ed25519_sign(out->signatures[i], &key, peers[i], 32);
    CHECK(hg_ed25519_verify_var(out->signatures[i], key.public_key, peers[i], 32), "case %d", i);
    CHECK(!hg_ed25519_verify_var(out->signatures[i], key.public_key, peers[i], 31), "case %d", i);
    CHECK(!hg_ed25519_verify_var(out->signatures[i], peers[i], peers[i], 32), "case %d", i);
  }
  for (int i = 0; i < BATCH; i++)
    out->valid[i] = hg_x25519_shared_secret(out->shared[i], secrets[CASES - 1], peers[i]);
}

static void check_batch(const char *level, size_t count) {
  uint8_t keys[BATCH][32], valid[BATCH] = {0};
  memcpy(keys, peers, sizeof keys);
  hg_x25519_shared_secrets((uint8_t *)keys, valid, secrets[CASES - 1], (uint8_t *)keys, count);
  for (size_t i = 0; i < BATCH; i++) {
    CHECK(memcmp(keys[i], i < count ? portable.shared[i] : peers[i], 32) == 0 &&
              valid[i] == (i < count && portable.valid[i]),
          "level \"%s\", key %zu of %zu", level, i, count);
  }
}

static void check_level(const char *level) {
  results actual;
  check_published_x25519(level);
  check_published_ed25519(level);
  check_key_decoding(level);
  compute(&actual);
  CHECK(memcmp(&actual, &portable, sizeof actual) == 0, "level \"%s\"", level);
  check_batch(level, 0);
  check_batch(level, 9);
  check_batch(level, BATCH);
}

int main(int argc, char **argv) {
  if (argc > 1) {
    CHECK(strcmp(argv[1], "million") == 0, "unknown argument %s", argv[1]);
    hg_cpu_init(UINT32_MAX);
    iterate(1000000, "7c3911e0ab2586fd864497297e575e6f3bc601c0883c30df5f4dd2d24f665424");
    return 0;
  }

  random_bytes((uint8_t *)secrets, sizeof secrets);
  random_bytes((uint8_t *)peers, sizeof peers);
  memset(secrets[0], 0, 32);
  memset(secrets[1], 0xff, 32);
  memset(peers[1], 0xff, 32);
  memset(peers[3], 0, 32);

  hg_cpu_force(0);
  compute(&portable);
  for (int i = 0; i < BATCH; i++)
    CHECK(portable.valid[i] == (i != 3), "only the zero key gives no secret; key %d", i);
  for_each_cpu_level(check_level);
  return 0;
}
