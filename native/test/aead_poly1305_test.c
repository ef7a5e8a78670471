/* Poly1305's carries at their limits, against arithmetic on single bytes. An AEAD derives r, so
 * only here can a test choose it. */
#include "aead/poly1305/poly1305.h"
#include "check.h"

#define DIGITS 17
#define LONGEST 1280

static void propagate(uint32_t x[DIGITS]) {
  for (int i = 0; i < DIGITS - 1; i++)
    x[i + 1] += x[i] >> 8, x[i] &= 255;
}

/* h = (h + block + 2^128) * r, fully reduced. */
static void reference_block(uint32_t h[DIGITS], const uint8_t *block, const uint8_t r[16]) {
  uint32_t x[DIGITS] = {0};
  for (int i = 0; i < DIGITS; i++) {
    uint32_t digit = h[i] + (i < 16 ? block[i] : 1);
    for (int j = 0; j < 16; j++) /* 2^136 = 320 */
      x[(i + j) % DIGITS] += digit * r[j] * (i + j < DIGITS ? 1 : 320);
  }
  for (propagate(x); x[16] > 3; propagate(x))
    x[0] += 5 * (x[16] >> 2), x[16] &= 3;
  memcpy(h, x, sizeof x);
  x[0] += 5;
  propagate(x);
  if (x[16] > 3) {
    x[16] = 0;
    memcpy(h, x, sizeof x);
  }
}

static void reference_tag(uint8_t tag[16], const uint32_t h[DIGITS], const uint8_t s[16]) {
  for (uint32_t i = 0, sum = 0; i < 16; i++, sum >>= 8)
    tag[i] = (uint8_t)(sum += h[i] + s[i]);
}

/* Checks every prefix of whole blocks. Splitting it gives the vector kernels an h to start from. */
static void check_prefixes(const uint8_t key[32], const uint8_t *message, size_t longest,
                           const char *level) {
  uint8_t r[16], expected[16], tag[16];
  uint32_t h[DIGITS] = {0};
  for (int i = 0; i < 16; i++)
    r[i] = key[i] & (i % 4 == 3 ? 0x0f : i % 4 == 0 && i > 0 ? 0xfc : 0xff);
  for (size_t length = 16; length <= longest; length += 16) {
    reference_block(h, message + length - 16, r);
    reference_tag(expected, h, key + 16);
    for (size_t split = 0; split <= HG_MIN(length, 48); split += 48) {
      hg_poly1305 state;
      hg_poly1305_init(&state, key);
      hg_poly1305_update_padded(&state, message, split);
      hg_poly1305_update_padded(&state, message + split, length - split);
      CHECK(state.h[2] <= 4, "h is out of bounds");
      hg_poly1305_finish(&state, tag);
      CHECK(memcmp(tag, expected, 16) == 0, "%zu bytes under \"%s\"", length, level);
    }
  }
}

/* Mostly long runs of ones or of zeros. */
static void extreme_bytes(uint8_t *out, size_t length) {
  uint8_t run = 0xff;
  for (size_t i = 0; i < length; i++) {
    uint64_t dice = random_u64();
    run ^= dice % 16 == 0 ? 0xff : 0;
    out[i] = dice % 16 == 1 ? (uint8_t)(dice >> 8) : run;
  }
}

static void test_level(const char *level) {
  static uint8_t message[LONGEST];
  uint8_t key[32];

  /* The largest r, s and blocks. */
  memset(key, 0xff, sizeof key);
  memset(message, 0xff, sizeof message);
  check_prefixes(key, message, LONGEST, level);

  /* With r = 1, h is the sum of the blocks. The first four come to 2p + 6 - deficit and each
   * later four to 2p, so h keeps landing just on either side of a multiple of p. */
  memset(key, 0, 16);
  key[0] = 1;
  for (uint8_t deficit = 0; deficit < 14; deficit++) {
    for (size_t at = 0; at < LONGEST; at += 64)
      message[at] = at == 0 ? 0xff - deficit : 0xff - 6;
    check_prefixes(key, message, LONGEST, level);
  }

  for (int round = 0; round < 60; round++) {
    extreme_bytes(key, sizeof key);
    if (round % 3 == 0)
      memset(key + 1, 0, 15);
    extreme_bytes(message, sizeof message);
    check_prefixes(key, message, LONGEST, level);
  }
}

/* RFC 8439 A.3, vector 7, anchors the reference. */
static void test_reference(void) {
  uint8_t key[32] = {1}, message[48] = {0}, tag[16], expected[16] = {5};
  uint32_t h[DIGITS] = {0};
  memset(message, 0xff, 32);
  message[16] = 0xf0, message[32] = 0x11;
  for (size_t at = 0; at < sizeof message; at += 16)
    reference_block(h, message + at, key);
  reference_tag(tag, h, key + 16);
  CHECK(memcmp(tag, expected, 16) == 0, "the reference is wrong");
}

int main(void) {
  test_reference();
  for_each_cpu_level(test_level);
  return 0;
}
