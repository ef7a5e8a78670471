/* Blocks in and digests out, for any word size. Follows avx2.h, avx512.h or neon.h. */
#include "hash/block/block.h"

/* Reads 16 little-endian words from each lane's input. */
KERNEL_TARGET HG_INLINE void load_block_lanes(void *words, const uint8_t *const in[], size_t offset,
                                              size_t word_size) {
  if (word_size == 4) {
    load_lanes32(words, in, offset);
  } else {
    load_lanes64(words, in, offset);
    load_lanes64((word64 *)words + 8, in, offset + 64);
  }
}

/* Stores the next 32 bytes of every lane. */
KERNEL_TARGET HG_INLINE void store_piece(uint8_t *out, size_t stride, const vector *words,
                                         size_t word_size, bool big_endian) {
  vector piece[8];
  for (size_t i = 0; i < 32 / word_size; i++)
    piece[i] = big_endian ? REVERSE_WORDS(words[i], word_size) : words[i];
  if (word_size == 4)
    store_lanes32(out, stride, (const word32 *)piece);
  else
    store_lanes64(out, stride, (const word64 *)piece);
}

KERNEL_TARGET HG_INLINE void store_digests(const vector *words, uint8_t *out, size_t length,
                                           size_t word_size, bool big_endian) {
  uint8_t whole[HG_MAX_LANES][HG_HASH_MAX_DIGEST];
  bool direct = length % 32 == 0;
  uint8_t *first = direct ? out : (uint8_t *)whole;
  for (size_t at = 0; at < length; at += 32)
    store_piece(first + at, direct ? length : sizeof whole[0], words + at / word_size, word_size,
                big_endian);
  for (size_t lane = 0; !direct && lane < sizeof(vector) / word_size; lane++)
    memcpy(out + lane * length, whole[lane], length);
}
