/* What the BLAKE3 tree asks of its kernels. Names follow the BLAKE3 paper. */
#ifndef HG_BLAKE3_KERNELS_H
#define HG_BLAKE3_KERNELS_H

#include "cpu/cpu.h"

#define BLAKE3_BLOCK 64
#define BLAKE3_CHUNK 1024
#define BLAKE3_CV 32
#define BLAKE3_MAX_LANES 16
#define BLAKE3_MAX_ROW 32

enum {
  CHUNK_START = 1 << 0,
  CHUNK_END = 1 << 1,
  PARENT = 1 << 2,
  ROOT = 1 << 3,
  KEYED_HASH = 1 << 4,
  DERIVE_KEY_CONTEXT = 1 << 5,
  DERIVE_KEY_MATERIAL = 1 << 6,
};

/* How the order of the message words changes from one round to the next. */
static const uint8_t BLAKE3_PERMUTATION[16] = {2, 6,  3,  10, 7, 0,  4,  13,
                                               1, 11, 12, 5,  9, 14, 15, 8};

/* What every node of one tree starts from. */
typedef struct {
  uint32_t words[8];
  uint32_t flags;
} hg_blake3_key;

/* A chunk, whole or not, or with PARENT among its flags a pair of chaining values. */
typedef struct {
  const uint8_t *data;
  uint32_t length;
  uint32_t last_flags; /* for its last block: CHUNK_END or PARENT, and perhaps ROOT */
  uint64_t counter;
  uint8_t *out; /* BLAKE3_CV bytes */
} hg_blake3_node;

/* One block. The first 8 words of `out` are the next chaining value; `out` may be `cv`. */
typedef void hg_blake3_block(const uint32_t cv[8], const uint8_t block[BLAKE3_BLOCK],
                             uint32_t length, uint64_t counter, uint32_t flags, uint32_t out[16]);
hg_blake3_block hg_blake3_compress_portable, hg_blake3_compress_avx2;

/* Compresses several nodes at once, reading all of them before it writes. */
typedef struct {
  size_t lanes, row_width;
  /* Up to `row_width` whole chunks, or parents, that lie back to back. `out` has room for that many
   * chaining values. */
  void (*hash_row)(const hg_blake3_key *key, const uint8_t *in, size_t count, bool parents,
                   uint64_t counter, uint8_t *out);
  /* Up to `lanes` nodes of any kind. */
  void (*hash_nodes)(const hg_blake3_key *key, const hg_blake3_node *nodes, size_t count);
  /* Exactly `lanes` blocks of extended output. */
  void (*extend)(const uint32_t cv[8], const uint8_t block[BLAKE3_BLOCK], uint32_t length,
                 uint64_t counter, uint32_t flags, uint8_t *out);
} hg_blake3_lanes;

/* With fewer nodes than this, one at a time is faster. */
#define BLAKE3_MIN_LANES 3

extern const hg_blake3_lanes hg_blake3_lanes_avx2, hg_blake3_lanes_avx512, hg_blake3_lanes_neon;

#endif
