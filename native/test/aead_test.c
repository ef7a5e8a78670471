/* Published values, and every kernel against the portable one. */
#include "aead/aes/aes.h"
#include "aead/chacha20/chacha20.h"
#include "check.h"

#define LONGEST 70000

static const hg_aead *const ALGORITHMS[] = {&hg_chacha20poly1305, &hg_xchacha20poly1305,
                                            &hg_aes128gcm, &hg_aes256gcm};

#define SUNSCREEN                                                                                \
  "4c616469657320616e642047656e746c656d656e206f662074686520636c617373206f66202739393a2049662049" \
  "20636f756c64206f6666657220796f75206f6e6c79206f6e652074697020666f7220746865206675747572652c20" \
  "73756e73637265656e20776f756c642062652069742e"
#define SUNSCREEN_KEY "808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e9f"
#define GCM_KEY "feffe9928665731c6d6a8f9467308308"
#define GCM_AAD "feedfacedeadbeeffeedfacedeadbeefabaddad2"
#define GCM_TEXT                                                     \
  "d9313225f88406e5a55909c5aff5269a86a7a9531534f7da2e4c303d8a318a72" \
  "1c3c0c95956809532fcf0e2449a6b525b16aedf5aa0de657ba637b39"

/* RFC 8439 2.8.2, draft-irtf-cfrg-xchacha-03 A.3.1, and cases 4 and 16 of the GCM paper. A tag
 * covers its ciphertext. */
static const struct {
  const char *key, *nonce, *aad, *plaintext, *tag;
} PUBLISHED[HG_COUNT(ALGORITHMS)] = {
    {SUNSCREEN_KEY, "070000004041424344454647", "50515253c0c1c2c3c4c5c6c7", SUNSCREEN,
     "1ae10b594f09e26a7e902ecbd0600691"},
    {SUNSCREEN_KEY, "404142434445464748494a4b4c4d4e4f5051525354555657", "50515253c0c1c2c3c4c5c6c7",
     SUNSCREEN, "c0875924c1c7987947deafd8780acf49"},
    {GCM_KEY, "cafebabefacedbaddecaf888", GCM_AAD, GCM_TEXT, "5bc94fbc3221a5db94fae95ae7121a47"},
    {GCM_KEY GCM_KEY, "cafebabefacedbaddecaf888", GCM_AAD, GCM_TEXT,
     "76fc6ece0f4e1768cddf8853bb2d551b"},
};

static uint8_t source[LONGEST + 64], expected[LONGEST], actual[LONGEST];

/* Of the exact size, so that a sanitizer sees any access beyond it. */
static uint8_t *copy_of(const uint8_t *bytes, size_t length) {
  uint8_t *copy = malloc(length + (length == 0));
  CHECK(copy, "no memory");
  return memcpy(copy, bytes, length);
}

static void *new_state(const hg_aead *aead, const uint8_t *key) {
  void *state = copy_of(source, aead->state_size);
  memcpy(state, key, aead->key_length);
  if (aead->prepare)
    aead->prepare(state);
  return state;
}

static void test_published(size_t index, const char *level) {
  const hg_aead *aead = ALGORITHMS[index];
  uint8_t key[32], nonce[24], aad[20], text[114], tag[16], published[16];
  from_hex(key, PUBLISHED[index].key);
  from_hex(nonce, PUBLISHED[index].nonce);
  from_hex(published, PUBLISHED[index].tag);
  hg_aead_message message = {nonce, aad,  from_hex(aad, PUBLISHED[index].aad),
                             text,  text, from_hex(text, PUBLISHED[index].plaintext)};
  void *state = new_state(aead, key);
  hg_aead_seal(aead, state, &message, tag);
  CHECK(memcmp(tag, published, 16) == 0, "%s under \"%s\"", aead->name, level);

  tag[15] ^= 0x80;
  CHECK(!hg_aead_open(aead, state, &message, tag), "%s accepts a wrong tag", aead->name);
  for (size_t i = 0; i < message.length; i++)
    CHECK(text[i] == 0, "%s leaves plaintext", aead->name);
  free(state);
}

/* Seals with the portable kernels, then seals and opens with those that `allowed` selects. */
static void test_length(const hg_aead *aead, size_t length, uint32_t allowed, const char *level) {
  size_t aad_length = random_u64() % 8 == 0 ? random_u64() % 1100 : length % 19;
  const uint8_t *key = source + random_u64() % 1000, *plaintext = source + length % 64;
  uint8_t *nonce = copy_of(key + 32, aead->nonce_length), *aad = copy_of(key + 64, aad_length);
  uint8_t *text = copy_of(plaintext, length), expected_tag[16], tag[16];
  hg_aead_message message = {nonce, aad, aad_length, text, expected, length};

  hg_cpu_force(0);
  void *state = new_state(aead, key);
  hg_aead_seal(aead, state, &message, expected_tag);
  free(state);

  hg_cpu_force(allowed);
  state = new_state(aead, key);
  message.out = text;
  hg_aead_seal(aead, state, &message, tag);
  CHECK(memcmp(text, expected, length) == 0 && memcmp(tag, expected_tag, 16) == 0,
        "%s seals %zu bytes under \"%s\"", aead->name, length, level);
  CHECK(hg_aead_open(aead, state, &message, tag) && memcmp(text, plaintext, length) == 0,
        "%s opens %zu bytes under \"%s\"", aead->name, length, level);
  free(state), free(text), free(aad), free(nonce);
}

/* No test could afford the messages that reach these counters. */
static void test_chacha20_counters(const char *level) {
  enum { LENGTH = 2048 + 1900 };
  for (int bits = 8; bits <= 32; bits += 8) {
    for (uint32_t before = 1; before < LENGTH / 64; before += 7) {
      hg_chacha20 state, single;
      hg_chacha20_init(&state, source, (uint32_t)((uint64_t)1 << bits) - before, source + 32);
      single = state;
      hg_chacha20_xor(&state, actual, source, LENGTH);
      for (size_t at = 0; at < LENGTH; at += 64, single.words[HG_CHACHA20_COUNTER]++)
        hg_chacha20_portable.bulk(&single, expected + at, source + at, 64);
      CHECK(memcmp(actual, expected, LENGTH) == 0, "2^%d - %u under \"%s\"", bits, (unsigned)before,
            level);
    }
  }
}

/* NIST SP 800-38A F.5.1, then a counter that wraps all 128 bits against its own two halves. */
static void test_aes_ctr(const char *level) {
  uint8_t key[16], counter[16];
  from_hex(key, "2b7e151628aed2a6abf7158809cf4f3c");
  from_hex(counter, "f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff");
  from_hex(actual, "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51");
  from_hex(expected, "874d6191b620e3261bef6864990db6ce9806f66b7970fdff8617187bb9fffdff");
  hg_aes_ctr(actual, actual, 32, key, sizeof key, counter);
  CHECK(memcmp(actual, expected, 32) == 0, "under \"%s\"", level);

  memset(counter, 0xff, sizeof counter);
  hg_aes_ctr(actual, source, 700, key, sizeof key, counter);
  hg_aes_ctr(expected, source, 16, key, sizeof key, counter);
  memset(counter, 0, sizeof counter);
  hg_aes_ctr(expected + 16, source + 16, 700 - 16, key, sizeof key, counter);
  CHECK(memcmp(actual, expected, 700) == 0, "wrapping under \"%s\"", level);
}

static void test_level(const char *level) {
  uint32_t allowed;
  hg_cpu_parse_limit(level, &allowed);
  for (size_t i = 0; i < HG_COUNT(ALGORITHMS); i++) {
    test_published(i, level);
    for (size_t length = 0; length < 6500; length += 1 + length / 40)
      test_length(ALGORITHMS[i], length, allowed, level);
    test_length(ALGORITHMS[i], LONGEST, allowed, level);
  }
  test_chacha20_counters(level);
  test_aes_ctr(level);
}

int main(void) {
  random_bytes(source, sizeof source);
  for_each_cpu_level(test_level);

  CHECK(hg_chacha20poly1305.max_length == 274877906880u, "the limit of RFC 8439");
  CHECK(hg_aes256gcm.max_length == (((uint64_t)1 << 39) - 256) / 8, "the limit of SP 800-38D");
  return 0;
}
