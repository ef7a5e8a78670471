#include "hash/blake3/tree.h"

#include "secret.h"
#include "words.h"

static const hg_blake3_kernel KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", &hg_blake3_lanes_avx512},
    {HG_CPU_AVX2, "avx2", &hg_blake3_lanes_avx2},
#elif HG_ARM64_INTRINSICS
    {HG_CPU_NEON, "neon", &hg_blake3_lanes_neon},
#endif
    {0, "portable", NULL},
};

const hg_blake3_kernel *hg_blake3_select(void) {
  const hg_blake3_kernel *kernel;
  HG_SELECT_KERNEL(kernel, KERNELS);
  return kernel;
}

void hg_blake3_hash_node(const hg_blake3_key *key, hg_blake3_node node) {
  uint32_t cv[16], flags = key->flags | (node.last_flags & PARENT ? 0 : CHUNK_START);
  uint8_t last[BLAKE3_BLOCK] = {0};
  memcpy(cv, key->words, BLAKE3_CV);
  for (; node.length > BLAKE3_BLOCK; node.length -= BLAKE3_BLOCK, node.data += BLAKE3_BLOCK) {
    hg_blake3_compress(cv, node.data, BLAKE3_BLOCK, node.counter, flags, cv);
    flags = key->flags;
  }
  if (node.length < BLAKE3_BLOCK)
    node.data = memcpy(last, node.data, node.length);
  hg_blake3_compress(cv, node.data, node.length, node.counter, flags | node.last_flags, cv);
  for (int i = 0; i < 8; i++)
    hg_store32_le(node.out + 4 * i, cv[i]);
  hg_wipe(cv, sizeof cv);
  hg_wipe(last, sizeof last);
}

/* For parents, `out` may be `in`. */
static void hash_row(const hg_blake3_key *key, const uint8_t *in, size_t count, bool parents,
                     uint64_t counter, uint8_t *out) {
  const hg_blake3_lanes *kernel = hg_blake3_select()->lanes;
  uint32_t size = parents ? BLAKE3_BLOCK : BLAKE3_CHUNK;
  size_t done = 0;
  for (; kernel && count - done >= kernel->row_width; done += kernel->row_width)
    kernel->hash_row(key, in + done * size, kernel->row_width, parents, counter + done,
                     out + done * BLAKE3_CV);

  if (kernel && count - done >= BLAKE3_MIN_LANES) {
    uint8_t cvs[BLAKE3_MAX_ROW * BLAKE3_CV];
    kernel->hash_row(key, in + done * size, count - done, parents, counter + done, cvs);
    memcpy(out + done * BLAKE3_CV, cvs, (count - done) * BLAKE3_CV);
    hg_wipe(cvs, sizeof cvs);
    return;
  }
  for (; done < count; done++) {
    hg_blake3_hash_node(key,
                        (hg_blake3_node){in + done * size, size, parents ? PARENT : CHUNK_END,
                                         parents ? 0 : counter + done, out + done * BLAKE3_CV});
  }
}

void hg_blake3_hash_chunks(const hg_blake3_key *key, const uint8_t *in, size_t count,
                           uint64_t counter, uint8_t *cvs) {
  hash_row(key, in, count, false, counter, cvs);
}

void hg_blake3_reduce_to_pair(const hg_blake3_key *key, uint8_t *cvs, size_t count) {
  for (; count > 2; count /= 2)
    hash_row(key, cvs, count / 2, true, 0, cvs);
}
