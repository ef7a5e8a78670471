/* Field elements to and from `count` limbs, where limb i has the weight 2^(radix i). Each caller
 * passes constants, so the loops vanish. */
#ifndef HG_CURVE25519_RADIX_H
#define HG_CURVE25519_RADIX_H

#include "curve25519/u256.h"

/* The last limb takes all the bits that are left. */
HG_INLINE void radix_split(uint64_t *limb, const hg_u256 *x, unsigned count, unsigned radix) {
  HG_UNROLL
  for (unsigned i = 0; i < count; i++)
    limb[i] = u256_bits(x, radix * i, i + 1 < count ? radix : 256 - radix * i);
}

/* The one value below p. Each limb must be below 2^(radix + 8). Overwrites the limbs. */
HG_INLINE hg_u256 radix_join(uint64_t *limb, unsigned count, unsigned radix) {
  const unsigned top = count - 1, top_bits = 255 - radix * top;

  /* 2^255 = 19, and after this the value is below 2 p. */
  limb[0] += 19 * (limb[top] >> top_bits);
  limb[top] &= LOW_BITS(top_bits);

  /* It is p or more exactly if adding 19 reaches bit 255. */
  uint64_t carry = 19;
  HG_UNROLL
  for (unsigned i = 0; i < count; i++)
    carry = (limb[i] + carry) >> (i < top ? radix : top_bits);

  /* If so, add 19 and drop that bit. */
  carry *= 19;
  hg_u256 x = {{0}};
  HG_UNROLL
  for (unsigned i = 0; i < count; i++) {
    unsigned bits = i < top ? radix : top_bits, index = radix * i / 64, shift = radix * i % 64;
    uint64_t sum = limb[i] + carry, digit = sum & LOW_BITS(bits);
    carry = sum >> bits;
    x.word[index] |= digit << shift;
    if (shift + bits > 64)
      x.word[index + 1] |= digit >> (64 - shift);
  }
  return x;
}

#endif
