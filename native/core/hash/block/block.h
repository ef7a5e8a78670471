/* Hashes that pad the message and absorb it block by block into a row of words: the Merkle-Damgard
 * family and the Keccak sponge. */
#ifndef HG_BLOCK_H
#define HG_BLOCK_H

#include "cpu/cpu.h"
#include "hash/algorithm.h"
#include "words.h"

#define HG_BLOCK_MAX_WORD_BYTES 200
/* The padded end of a message: one sponge block, or two of SHA-512. */
#define HG_BLOCK_MAX_TAIL 256
#define HG_MAX_LANES 16

/* Only the sponge, whose rate varies, needs `block_length`. */
typedef void hg_absorb(void *words, const uint8_t *in, size_t blocks, size_t block_length);

typedef struct {
  uint32_t needs;
  const char *name;
  hg_absorb *absorb;
} hg_block_kernel;

/* Hashes several messages at once. Word w of lane l is at words[w * lanes + l]. */
typedef struct {
  size_t lanes;
  /* With fewer lanes at work than this, one message at a time is faster. */
  size_t min_lanes;
  /* Gives every lane the words of one state. */
  void (*start)(void *words, const void *one_state);
  void (*absorb)(void *words, const uint8_t *const in[], size_t blocks, size_t block_length);
  /* Writes each lane's digest, back to back. The length is at most HG_HASH_MAX_DIGEST. */
  void (*output)(const void *words, uint8_t *out, size_t length);
  /* Optional: hashes packed items that are whole blocks, and so all end in the same block of
   * padding. Returns how many it hashed, counted from the first. */
  size_t (*hash_whole_blocks)(const void *one_state, const uint8_t *padding, const hg_batch *batch);
} hg_lanes;

typedef struct {
  uint32_t needs;
  const char *name;
  const hg_lanes *lanes; /* NULL for the portable entry */
} hg_lanes_kernel;

typedef struct {
  size_t word_size, word_count;
  bool big_endian;
  bool sponge;
  const hg_block_kernel *kernels;
  const hg_lanes_kernel *lanes_kernels; /* optional */
} hg_block_family;

/* Followed by the words, then by room for one block. */
typedef struct {
  uint64_t length;
  uint16_t buffered;
  uint16_t squeezing;
  uint32_t unread; /* output left in the words while squeezing */
} hg_block_state;

typedef union {
  uint32_t of32[HG_BLOCK_MAX_WORD_BYTES / 4];
  uint64_t of64[HG_BLOCK_MAX_WORD_BYTES / 8];
} hg_block_words;

HG_INLINE size_t hg_block_words_size(const hg_block_family *family) {
  return family->word_size * family->word_count;
}

/* A Merkle-Damgard block is 16 words, which the compiler can fold in. */
HG_INLINE size_t hg_block_length(const hg_block_family *family, const hg_hash *hash) {
  return family->sponge ? hash->block_length : 16 * family->word_size;
}

HG_INLINE const hg_block_kernel *hg_block_select(const hg_block_family *family) {
  const hg_block_kernel *kernel;
  HG_SELECT_KERNEL(kernel, family->kernels);
  return kernel;
}

HG_INLINE const hg_lanes_kernel *hg_block_select_lanes(const hg_block_family *family) {
  const hg_lanes_kernel *kernel;
  HG_SELECT_KERNEL(kernel, family->lanes_kernels);
  return kernel;
}

/* Pads a zeroed tail whose first `used` bytes, less than a block, end a message of `total` bytes.
 * Returns its blocks. */
HG_INLINE size_t hg_block_pad(const hg_block_family *family, const hg_hash *hash, uint8_t *tail,
                              size_t used, uint64_t total) {
  size_t block = hg_block_length(family, hash);
  tail[used] = hash->padding_mark;
  if (family->sponge) {
    tail[block - 1] |= 0x80;
    return 1;
  }
  size_t blocks = used + 1 + 2 * family->word_size > block ? 2 : 1;
  uint8_t *end = tail + blocks * block;
  if (family->word_size == 8)
    hg_store64_be(end - 16, total >> 61);
  if (family->big_endian)
    hg_store64_be(end - 8, total << 3);
  else
    hg_store64_le(end - 8, total << 3);
  return blocks;
}

HG_INLINE void hg_block_store_word(const hg_block_family *family, const void *words, size_t index,
                                   uint8_t *out) {
  if (family->word_size == 4) {
    uint32_t word = ((const uint32_t *)words)[index];
    family->big_endian ? hg_store32_be(out, word) : hg_store32_le(out, word);
  } else {
    uint64_t word = ((const uint64_t *)words)[index];
    family->big_endian ? hg_store64_be(out, word) : hg_store64_le(out, word);
  }
}

/* Writes the first `length` bytes of the words, which lie `stride` words apart. */
HG_INLINE void hg_block_output(const hg_block_family *family, const void *words, size_t stride,
                               uint8_t *out, size_t length) {
  size_t size = family->word_size, whole = length / size;
  for (size_t i = 0; i < whole; i++)
    hg_block_store_word(family, words, i * stride, out + i * size);
  if (length % size != 0) {
    uint8_t last[8];
    hg_block_store_word(family, words, whole * stride, last);
    memcpy(out + whole * size, last, length % size);
  }
}

/* hg_hash_mode.digest_lanes for a family that has lanes_kernels. */
size_t hg_block_digest_lanes(const hg_block_family *family, const hg_hash *hash,
                             const hg_block_state *state, const hg_batch *batch);

#endif
