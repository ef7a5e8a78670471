/* The form in which scalars and field elements pass between files. */
#ifndef HG_CURVE25519_U256_H
#define HG_CURVE25519_U256_H

#include "secret.h"
#include "words.h"

/* Least significant word first. */
typedef struct {
  uint64_t word[4];
} hg_u256;

#define LOW_BITS(count) (((uint64_t)1 << (count)) - 1)

/* All ones for 1, and zero for 0. */
HG_INLINE uint64_t mask_from_bit(uint64_t bit) {
  return hg_opaque(0 - bit);
}

HG_INLINE hg_u256 u256_load(const uint8_t in[32]) {
  hg_u256 x;
  for (int i = 0; i < 4; i++)
    x.word[i] = hg_load64_le(in + 8 * i);
  return x;
}

HG_INLINE void u256_store(uint8_t out[32], const hg_u256 *x) {
  for (int i = 0; i < 4; i++)
    hg_store64_le(out + 8 * i, x->word[i]);
}

/* x mod 2^255. */
HG_INLINE hg_u256 u256_without_top_bit(hg_u256 x) {
  x.word[3] &= LOW_BITS(63);
  return x;
}

/* Turns 32 random bytes into a secret scalar: a multiple of 8 from 2^254 to 2^255. */
HG_INLINE hg_u256 u256_clamp(hg_u256 x) {
  x.word[0] &= ~LOW_BITS(3);
  x.word[3] |= (uint64_t)1 << 62;
  return u256_without_top_bit(x);
}

/* `count` bits, fewer than 64, from a public position below 256. */
HG_INLINE uint64_t u256_bits(const hg_u256 *x, unsigned position, unsigned count) {
  unsigned index = position / 64, shift = position % 64;
  uint64_t bits = x->word[index] >> shift;
  if (shift + count > 64 && index < 3)
    bits |= x->word[index + 1] << (64 - shift);
  return bits & LOW_BITS(count);
}

HG_INLINE bool u256_is_zero(const hg_u256 *x) {
  uint64_t any = hg_opaque(x->word[0] | x->word[1] | x->word[2] | x->word[3]);
  return ((any | (0 - any)) >> 63) ^ 1;
}

HG_INLINE bool u256_less_var(const hg_u256 *a, const hg_u256 *b) {
  int i = 3;
  while (i > 0 && a->word[i] == b->word[i])
    i--;
  return a->word[i] < b->word[i];
}

#endif
