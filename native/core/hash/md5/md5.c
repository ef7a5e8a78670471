/* MD5, RFC 1321. Its speed is the length of one dependency chain, so there is no SIMD kernel. */
#include "hash/block/block.h"
#include "hash/constants.h"
#include "hash/simd/scalar.h"

static const uint8_t SHIFTS[4][4] = {
    {7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
/* Step i of a round reads word (first + stride * i) mod 16. */
static const uint8_t FIRST_WORD[4] = {0, 1, 5, 0}, WORD_STRIDE[4] = {1, 5, 3, 7};

/* b comes from the step before, so everything without it is done first. */
HG_INLINE uint32_t mix(int round, uint32_t sum, uint32_t b, uint32_t c, uint32_t d) {
  if (round == 1)
    sum += c & ~d;
  uint32_t early = round == 3 ? ~d : c ^ d;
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

static void compress(void *memory, const uint8_t *in, size_t blocks, size_t block_length) {
  uint32_t *words = memory;
  uint32_t a = words[0], b = words[1], c = words[2], d = words[3];
  for (; blocks > 0; blocks--, in += block_length) {
    const uint32_t a0 = a, b0 = b, c0 = c, d0 = d;
    HG_UNROLL
    for (int i = 0; i < 64; i++) {
      int round = i / 16, word = (FIRST_WORD[round] + WORD_STRIDE[round] * i) % 16;
      uint32_t sum = mix(round, a + MD5_K[i] + hg_load32_le(in + 4 * word), b, c, d);
      a = d, d = c, c = b;
      b += rotate_to_add(sum, SHIFTS[round][i % 4]);
    }
    a += a0, b += b0, c += c0, d += d0;
  }
  words[0] = a, words[1] = b, words[2] = c, words[3] = d;
}

static const hg_block_kernel KERNELS[] = {{0, "portable", compress}};
static const hg_block_family FAMILY = {.word_size = 4, .word_count = 4, .kernels = KERNELS};
#include "hash/block/mode.h"

const hg_hash_mode hg_md5_mode = {BLOCK_MODE(16, 64), .digest = block_digest};
