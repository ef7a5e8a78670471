/* MD5's compression function, over the word operations of simd/. */
#include "hash/constants.h"

static const uint8_t SHIFTS[4][4] = {
    {7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
/* Step i of a round reads word (first + stride * i) mod 16. */
static const uint8_t FIRST_WORD[4] = {0, 1, 5, 0}, WORD_STRIDE[4] = {1, 5, 3, 7};

/* b comes from the step before, so everything without it is done first. */
KERNEL_TARGET HG_INLINE word32 mix(int round, word32 sum, word32 b, word32 c, word32 d) {
  if (round == 1)
    sum += c & ~d;
  word32 early = round == 3 ? ~d : c ^ d;
  SETTLE(sum);
  SETTLE(early);
  switch (round) {
  case 0:
    return sum + (d ^ (b & early));
  case 1:
    return sum + (b & d);
  case 2:
    return sum + (b ^ early);
  default:
    return sum + (c ^ (b | early));
  }
}

KERNEL_TARGET HG_INLINE void compress(word32 h[4], block32 block) {
  word32 a = h[0], b = h[1], c = h[2], d = h[3];
  HG_UNROLL
  for (int i = 0; i < 64; i++) {
    int round = i / 16, position = (FIRST_WORD[round] + WORD_STRIDE[round] * i) % 16;
    word32 sum = mix(round, a + MD5_K[i] + BLOCK_WORD(block, position), b, c, d);
    a = d, d = c, c = b;
    b += rotate_to_add(sum, SHIFTS[round][i % 4]);
  }
  h[0] += a, h[1] += b, h[2] += c, h[3] += d;
}
