/* fuzz_kernels SEED CASES: each case must give the portable kernels' results at every CPU level,
 * with every input, output and state at a page edge. */
#include "fuzz_case.h"

#include "aead/aes/aes.h"
#include "curve25519/curve25519.h"
#include "hash/hasher.h"

#define MAX_BATCH 40

static hg_message any_message(fuzz_case *self, size_t most) {
  size_t length = any_length(self, most);
  return (hg_message){edge_buffer(self, length), length};
}

static hg_hasher *any_hasher(fuzz_case *self, size_t *output_length) {
  const hg_hash *hash = &hg_hashes[below(self, HG_HASH_COUNT)];
  bool is_hmac = below(self, 4) == 0;
  hg_hasher *hasher = edge_buffer(self, hg_hasher_size_for(hash, is_hmac));
  hg_message key = any_message(self, is_hmac ? 400 : hash->max_key_length);
  *output_length = any_length(self, 3000);
  if (is_hmac || !hg_hash_allows_output(hash, *output_length))
    *output_length = hash->output_length;
  if (!is_hmac && !hg_hash_allows_key(hash, key.length))
    key.length = 0;
  if (is_hmac)
    hg_hasher_init_hmac(hasher, hash, key);
  else
    hg_hasher_init(hasher, hash, *output_length, key);
  return hasher;
}

static void fuzz_hash(fuzz_case *self) {
  size_t length;
  hg_hasher *hasher = any_hasher(self, &length);
  for (size_t pieces = below(self, 4); pieces > 0; pieces--)
    hg_hasher_update(hasher, any_message(self, 3000));
  uint8_t *out = edge_buffer(self, length);
  bool is_tree = hg_hasher_hash(hasher)->mode == &hg_blake3_mode;
  hg_hasher_digest(hasher, any_message(self, is_tree ? LONGEST_BUFFER : 3000), out, length);
  record(self, out, length);
  for (int i = 0; i < 2 && hg_hasher_allows_output(hasher, SIZE_MAX); i++) {
    hg_hasher_squeeze(hasher, out, length);
    record(self, out, length);
  }
}

static void fuzz_hash_batch(fuzz_case *self) {
  hg_message messages[MAX_BATCH];
  hg_batch batch = {.count = 1 + below(self, MAX_BATCH)};
  hg_hasher *hasher = any_hasher(self, &batch.output_length);
  size_t longest = hg_hasher_hash(hasher)->mode == &hg_blake3_mode ? 4000 : 400;
  if (below(self, 4) == 0)
    hg_hasher_update(hasher, any_message(self, 300));
  if (below(self, 2)) {
    batch.messages = messages;
    for (size_t i = 0; i < batch.count; i++)
      messages[i] = any_message(self, longest);
  } else {
    batch.item_length = 1 + any_length(self, longest);
    batch.packed = edge_buffer(self, batch.count * batch.item_length);
  }
  batch.out = edge_buffer(self, batch.count * batch.output_length);
  hg_hasher_digest_batch(hasher, &batch);
  record(self, batch.out, batch.count * batch.output_length);
}

static void fuzz_aead(fuzz_case *self) {
  static const hg_aead *const ciphers[] = {&hg_chacha20poly1305, &hg_xchacha20poly1305,
                                           &hg_aes128gcm, &hg_aes256gcm};
  const hg_aead *aead = ciphers[below(self, HG_COUNT(ciphers))];
  void *state = edge_buffer(self, aead->state_size);
  if (aead->prepare)
    aead->prepare(state);
  hg_message aad = any_message(self, 1500);
  size_t length = any_length(self, 9000);
  uint8_t *nonce = edge_buffer(self, aead->nonce_length), *text = edge_buffer(self, length);
  uint8_t *sealed = below(self, 2) ? text : edge_buffer(self, length);
  uint8_t *tag = edge_buffer(self, HG_AEAD_TAG_LENGTH);
  hg_aead_seal(aead, state, &(hg_aead_message){nonce, aad.data, aad.length, text, sealed, length},
               tag);
  record(self, sealed, length);
  record(self, tag, HG_AEAD_TAG_LENGTH);

  bool forged = length > 0 && below(self, 4) == 0;
  if (forged)
    sealed[below(self, length)] ^= 1;
  hg_aead_message opening = {nonce, aad.data, aad.length, sealed, text, length};
  CHECK(hg_aead_open(aead, state, &opening, tag) == !forged, "%s, %zu bytes", aead->name, length);
  record(self, text, length);
}

static void fuzz_aes_ctr(fuzz_case *self) {
  size_t key_length = below(self, 2) ? 16 : 32, length = any_length(self, 2000);
  uint8_t *key = edge_buffer(self, key_length), *counter = edge_buffer(self, HG_AES_BLOCK);
  uint8_t *text = edge_buffer(self, length);
  hg_aes_ctr(text, text, length, key, key_length, counter);
  record(self, text, length);
}

static void fuzz_x25519(fuzz_case *self) {
  size_t count = below(self, 11);
  uint8_t *secret = edge_buffer(self, 32), *peer = edge_buffer(self, 32);
  uint8_t *out = edge_buffer(self, 32), *peers = edge_buffer(self, 32 * count);
  uint8_t *valid = edge_buffer(self, count);
  hg_x25519_public_key(out, secret);
  record(self, out, 32);
  bool is_valid = hg_x25519_shared_secret(out, secret, peer);
  record(self, out, 32);
  record(self, &is_valid, sizeof is_valid);
  hg_x25519_shared_secrets(peers, valid, secret, peers, count);
  record(self, peers, 32 * count);
  record(self, valid, count);
}

static void fuzz_ed25519(fuzz_case *self) {
  hg_ed25519_key *key = edge_buffer(self, sizeof *key);
  uint8_t *signature = edge_buffer(self, 64), *stranger = edge_buffer(self, 32);
  hg_message message = any_message(self, 500);
  hg_ed25519_expand(key, edge_buffer(self, 32));
  hg_ed25519_sign(signature, key, message.data, message.length);
  record(self, signature, 64);
  CHECK(hg_ed25519_verify_var(signature, key->public_key, message.data, message.length), "honest");
  CHECK(!hg_ed25519_verify_var(signature, stranger, message.data, message.length), "another key");
  signature[below(self, 64)] ^= 1;
  CHECK(!hg_ed25519_verify_var(signature, key->public_key, message.data, message.length), "forged");
}

/* Slow families take part in fewer cases. */
static const struct {
  const char *name;
  void (*run)(fuzz_case *self);
  uint64_t period;
} FAMILIES[] = {{"hash", fuzz_hash, 1},      {"hash batch", fuzz_hash_batch, 2},
                {"aead", fuzz_aead, 1},      {"aes-ctr", fuzz_aes_ctr, 8},
                {"x25519", fuzz_x25519, 64}, {"ed25519", fuzz_ed25519, 64}};

static struct {
  const char *name;
  void (*run)(fuzz_case *self);
  unsigned long long seed;
  uint64_t portable_results;
} current;

static void compare_level(const char *level) {
  fuzz_case attempt = {.seed = current.seed * 0x9e3779b97f4a7c15, .results = 1};
  current.run(&attempt);
  if (strcmp(level, "portable") == 0)
    current.portable_results = attempt.results;
  CHECK(attempt.results == current.portable_results,
        "%s differs from portable at level \"%s\"; repeat with: fuzz_kernels %llu 1", current.name,
        level, current.seed);
}

int main(int argc, char **argv) {
  CHECK(argc == 3, "usage: fuzz_kernels SEED CASES");
  unsigned long long first = strtoull(argv[1], NULL, 10), cases = strtoull(argv[2], NULL, 10);
  for (current.seed = first; current.seed - first < cases; current.seed++) {
    for (size_t i = 0; i < HG_COUNT(FAMILIES); i++) {
      current.name = FAMILIES[i].name;
      current.run = FAMILIES[i].run;
      if (current.seed % FAMILIES[i].period == 0)
        for_each_cpu_level(compare_level);
    }
  }
  printf("kernels: %llu cases from seed %llu\n", cases, first);
  return 0;
}
