/* Turning chunks into chaining values and those into parents, on the best kernel. */
#ifndef HG_BLAKE3_TREE_H
#define HG_BLAKE3_TREE_H

#include "hash/algorithm.h"
#include "hash/blake3/kernels.h"

/* The most chunks handled level by level; their chaining values sit on the stack. */
#define BLAKE3_GROUP 256

typedef struct {
  uint32_t needs;
  const char *name;
  const hg_blake3_lanes *lanes; /* NULL for the portable entry */
} hg_blake3_kernel;

const hg_blake3_kernel *hg_blake3_select(void);

/* On the best kernel for a single block. */
HG_INLINE void hg_blake3_compress(const uint32_t cv[8], const uint8_t block[BLAKE3_BLOCK],
                                  uint32_t length, uint64_t counter, uint32_t flags,
                                  uint32_t out[16]) {
#if HG_X86_INTRINSICS
  if (hg_cpu_has(HG_CPU_AVX2) && !hg_cpu_has(HG_CPU_PREFER_SCALAR)) {
    hg_blake3_compress_avx2(cv, block, length, counter, flags, out);
    return;
  }
#endif
  hg_blake3_compress_portable(cv, block, length, counter, flags, out);
}

void hg_blake3_hash_node(const hg_blake3_key *key, hg_blake3_node node);

/* `out` may be the first of the pair. */
HG_INLINE void hg_blake3_hash_parent(const hg_blake3_key *key, const uint8_t *pair, uint8_t *out) {
  hg_blake3_hash_node(key, (hg_blake3_node){pair, BLAKE3_BLOCK, PARENT, 0, out});
}

/* The chaining values of whole chunks, the first of which has index `counter`. */
void hg_blake3_hash_chunks(const hg_blake3_key *key, const uint8_t *in, size_t count,
                           uint64_t counter, uint8_t *cvs);

/* Merges a power of two of chaining values, in place, until two are left. */
void hg_blake3_reduce_to_pair(const hg_blake3_key *key, uint8_t *cvs, size_t count);

/* hg_hash_mode.digest_lanes for a state that has taken no input. */
size_t hg_blake3_digest_batch(const hg_hash *hash, const void *state, const hg_blake3_key *key,
                              const hg_batch *batch);

#endif
