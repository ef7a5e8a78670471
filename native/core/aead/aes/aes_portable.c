/* AES without tables: four blocks at a time, bitsliced. Slice i holds bit i of all 64 bytes, and a
 * byte's place in a slice is 16 * row + 4 * column + block. */
#include "aead/aes/aes.h"
#include "aead/aes/sbox.h"
#include "aead/xor.h"
#include "words.h"

#define BATCH 4
#define BATCH_SIZE (BATCH * HG_AES_BLOCK)

/* Swaps the word number with the bit number in each byte. It is its own inverse. */
HG_INLINE void transpose(uint64_t words[8]) {
  static const uint64_t low_bits[] = {0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f};
  HG_UNROLL
  for (int level = 0; level < 3; level++) {
    int distance = 1 << level;
    HG_UNROLL
    for (int i = 0; i < 8; i++) {
      if (i & distance)
        continue;
      uint64_t change = (words[i] >> distance ^ words[i + distance]) & low_bits[level];
      words[i + distance] ^= change;
      words[i] ^= change << distance;
    }
  }
}

/* Four bytes to the even bytes of a word, and back. */
HG_INLINE uint64_t spread(uint64_t x) {
  x = (x | x << 16) & 0x0000ffff0000ffff;
  return (x | x << 8) & 0x00ff00ff00ff00ff;
}

HG_INLINE uint32_t gather(uint64_t x) {
  x &= 0x00ff00ff00ff00ff;
  x = (x | x >> 8) & 0x0000ffff0000ffff;
  return (uint32_t)(x | x >> 16);
}

/* A column is a little-endian word, and column c of block b is columns[4 * b + c]. */
static void slice(uint64_t slices[8], const uint32_t columns[4 * BATCH]) {
  for (int i = 0; i < 8; i++) {
    const uint32_t *column = columns + 4 * (i % BATCH) + i / BATCH;
    slices[i] = spread(column[0]) | spread(column[2]) << 8;
  }
  transpose(slices);
}

HG_INLINE void unslice(uint8_t out[BATCH_SIZE], uint64_t slices[8]) {
  transpose(slices);
  HG_UNROLL
  for (int i = 0; i < 8; i++) {
    uint8_t *column = out + HG_AES_BLOCK * (i % BATCH) + 4 * (i / BATCH);
    hg_store32_le(column, gather(slices[i]));
    hg_store32_le(column + 8, gather(slices[i] >> 8));
  }
}

/* Rows 2 and 3 turn by two columns, then rows 1 and 3 by one. */
HG_INLINE uint64_t shift_rows(uint64_t x) {
  uint64_t change = (x ^ x >> 8) & 0x00ff00ff00000000;
  x ^= change | change << 8;
  return (x & 0x0000ffff0000ffff) | (x >> 4 & 0x0fff00000fff0000) | (x << 12 & 0xf0000000f0000000);
}

/* Row r becomes 2 * (a[r] + a[r + 1]) + a[r + 1] + (a[r + 2] + a[r + 3]). */
HG_INLINE void mix_columns(uint64_t slices[8]) {
  enum { REDUCTION = 0x1b };
  uint64_t pairs[8];
  HG_UNROLL
  for (int i = 0; i < 8; i++) {
    uint64_t next_row = HG_ROTR64(slices[i], 16);
    pairs[i] = slices[i] ^ next_row;
    slices[i] = next_row ^ HG_ROTR64(pairs[i], 32);
  }
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    slices[i] ^= (i > 0 ? pairs[i - 1] : 0) ^ (REDUCTION >> i & 1 ? pairs[7] : 0);
}

/* Encrypts the four counter blocks that start `ahead` blocks after the first. */
static void encrypt_batch(const hg_aes_key *key, int rounds,
                          const uint8_t first_block[HG_AES_BLOCK], uint32_t ahead,
                          uint8_t out[BATCH_SIZE]) {
  uint32_t columns[4 * BATCH], counter = hg_load32_be(first_block + 12) + ahead;
  for (uint32_t i = 0; i < 4 * BATCH; i++)
    columns[i] = i % 4 < 3 ? hg_load32_le(first_block + i % 4 * 4) : hg_swap32(counter + i / 4);
  uint64_t counters[8], slices[8];
  slice(counters, columns);
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    slices[i] = counters[i] ^ key->portable.round_keys[0][i];

  for (int round = 1; round <= rounds; round++) {
    sub_bytes(slices);
    HG_UNROLL
    for (int i = 0; i < 8; i++)
      slices[i] = shift_rows(slices[i]);
    if (round < rounds)
      mix_columns(slices);
    HG_UNROLL
    for (int i = 0; i < 8; i++)
      slices[i] ^= key->portable.round_keys[round][i];
  }
  unslice(out, slices);
}

static void ctr(const hg_aes_key *key, int rounds, const uint8_t first_block[HG_AES_BLOCK],
                uint8_t *out, const uint8_t *in, size_t length) {
  uint8_t stream[BATCH_SIZE];
  for (size_t at = 0; at < length; at += BATCH_SIZE) {
    encrypt_batch(key, rounds, first_block, (uint32_t)(at / HG_AES_BLOCK), stream);
    hg_xor(out + at, in + at, stream, HG_MIN(length - at, BATCH_SIZE));
  }
  hg_wipe(stream, sizeof stream);
}

static void gcm(const hg_aes_key *key, int rounds, const hg_aead_message *message,
                hg_direction direction, uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  const uint64_t *hash_key = key->portable.hash_key;
  uint64_t hash[2] = {0, 0};
  uint8_t counter[HG_AES_BLOCK], block[HG_AES_BLOCK];
  memcpy(counter, message->nonce, 12);
  hg_store32_be(counter + 12, HG_GCM_TAG_COUNTER + 1);

  hg_ghash_portable(hash, hash_key, message->aad, message->aad_length);
  if (direction == HG_DECRYPT)
    hg_ghash_portable(hash, hash_key, message->in, message->length);
  ctr(key, rounds, counter, message->out, message->in, message->length);
  if (direction == HG_ENCRYPT)
    hg_ghash_portable(hash, hash_key, message->out, message->length);
  hg_store64_be(block, (uint64_t)message->aad_length * 8);
  hg_store64_be(block + 8, (uint64_t)message->length * 8);
  hg_ghash_portable(hash, hash_key, block, sizeof block);

  hg_store64_be(tag, hash[1]);
  hg_store64_be(tag + 8, hash[0]);
  hg_store32_be(counter + 12, HG_GCM_TAG_COUNTER);
  ctr(key, rounds, counter, tag, tag, HG_AEAD_TAG_LENGTH);
  hg_wipe(hash, sizeof hash);
}

static uint32_t sub_word(uint32_t word) {
  enum { LOW_BITS = 0x01010101 };
  uint64_t slices[8];
  for (int i = 0; i < 8; i++)
    slices[i] = word >> i;
  sub_bytes(slices);
  word = 0;
  for (int i = 0; i < 8; i++)
    word |= (uint32_t)(slices[i] & LOW_BITS) << i;
  return word;
}

static void expand_round_keys(hg_aes_key *key, const uint8_t *secret, int rounds) {
  uint32_t words[4 * (HG_AES_MAX_ROUNDS + 1)], columns[4 * BATCH], round_constant = 1;
  int key_words = rounds - 6;
  for (int i = 0; i < key_words; i++)
    words[i] = hg_load32_le(secret + 4 * i);
  for (int i = key_words; i < 4 * (rounds + 1); i++) {
    uint32_t word = i % 4 == 0 ? sub_word(words[i - 1]) : words[i - 1];
    if (i % key_words == 0) {
      word = HG_ROTR32(word, 8) ^ round_constant;
      round_constant = round_constant << 1 ^ (round_constant >> 7) * 0x11b;
    }
    words[i] = words[i - key_words] ^ word;
  }

  for (int round = 0; round <= rounds; round++) {
    for (int i = 0; i < 4 * BATCH; i++)
      columns[i] = words[4 * round + i % 4];
    slice(key->portable.round_keys[round], columns);
  }
  hg_wipe(words, sizeof words);
  hg_wipe(columns, sizeof columns);
}

static void expand(hg_aes_key *key, const uint8_t *secret, int rounds) {
  expand_round_keys(key, secret, rounds);
  uint8_t stream[BATCH_SIZE];
  encrypt_batch(key, rounds, (uint8_t[HG_AES_BLOCK]){0}, 0, stream);
  key->portable.hash_key[0] = hg_load64_be(stream + 8);
  key->portable.hash_key[1] = hg_load64_be(stream);
  hg_polyval_times_x(key->portable.hash_key);
  hg_wipe(stream, sizeof stream);
}

const hg_aes_kernel hg_aes_portable = {"portable", 0, expand, ctr, gcm};
