/* GHASH without tables, on the integer multiplier. */
#include "aead/aes/aes.h"
#include "intops/intops.h"
#include "words.h"

#define EVERY_FOURTH_BIT 0x1111111111111111u

/* The carry-less product. With three zeros between the bits of each factor, an integer product
 * leaves every column's sum in a field of its own, whose low bit is the column's XOR. A field holds
 * 15 at most, so the low four bits of x, which would be a 16th term, are multiplied apart. */
static hagane_u64_wide carryless_mul(uint64_t x, uint64_t y) {
  hagane_u64_wide result = {0, 0};
  HG_UNROLL
  for (int column = 0; column < 4; column++) {
    uint64_t lo = 0, hi = 0;
    HG_UNROLL
    for (int i = 0; i < 4; i++) {
      hagane_u64_wide part = hagane_u64_widening_mul(x & EVERY_FOURTH_BIT << 4 << i,
                                                     y & EVERY_FOURTH_BIT << ((column - i) & 3));
      lo ^= part.lo, hi ^= part.hi;
    }
    hagane_u64_wide low_bits = hagane_u64_widening_mul(x & 15, y & EVERY_FOURTH_BIT << column);
    result.lo ^= (lo & EVERY_FOURTH_BIT << column) ^ low_bits.lo;
    result.hi ^= (hi & EVERY_FOURTH_BIT << column) ^ low_bits.hi;
  }
  return result;
}

/* Montgomery's step: adds the multiple of x^128 + x^127 + x^126 + x^121 + 1 that clears words[0].
 */
HG_INLINE void shift_out(uint64_t words[3]) {
  uint64_t low = words[0];
  words[1] ^= low << 63 ^ low << 62 ^ low << 57;
  words[2] ^= low ^ low >> 1 ^ low >> 2 ^ low >> 7;
}

static void hash_block(uint64_t hash[2], const uint64_t key[2], const uint8_t *block) {
  uint64_t x0 = hash[0] ^ hg_load64_be(block + 8), x1 = hash[1] ^ hg_load64_be(block);
  /* Karatsuba. */
  hagane_u64_wide low = carryless_mul(x0, key[0]), high = carryless_mul(x1, key[1]);
  hagane_u64_wide cross = carryless_mul(x0 ^ x1, key[0] ^ key[1]);
  uint64_t shared = low.hi ^ high.lo;
  uint64_t words[4] = {low.lo, shared ^ low.lo ^ cross.lo, shared ^ high.hi ^ cross.hi, high.hi};
  shift_out(words);
  shift_out(words + 1);
  hash[0] = words[2], hash[1] = words[3];
}

void hg_ghash_portable(uint64_t hash[2], const uint64_t key[2], const uint8_t *in, size_t length) {
  for (; length >= HG_AES_BLOCK; in += HG_AES_BLOCK, length -= HG_AES_BLOCK)
    hash_block(hash, key, in);
  if (length > 0) {
    uint8_t padded[HG_AES_BLOCK] = {0};
    memcpy(padded, in, length);
    hash_block(hash, key, padded);
  }
}
