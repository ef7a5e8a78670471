/* MD5, RFC 1321. One message is a single chain of dependent steps, so only batches use SIMD. */
#include "hash/md5/kernels.h"
#include "hash/simd/scalar.h"

#include "hash/md5/compress.h"

static void absorb_blocks(void *words, const uint8_t *in, size_t blocks, size_t block_length) {
  uint32_t h[4];
  memcpy(h, words, sizeof h);
  for (; blocks > 0; blocks--, in += block_length)
    compress(h, in);
  memcpy(words, h, sizeof h);
}

static const hg_block_kernel KERNELS[] = {{0, "portable", absorb_blocks}};

static const hg_lanes_kernel LANES_KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", &hg_md5_lanes_avx512},
    {HG_CPU_AVX2, "avx2", &hg_md5_lanes_avx2},
#endif
    {0, "portable", NULL},
};

static const hg_block_family FAMILY = {
    .word_size = 4, .word_count = 4, .kernels = KERNELS, .lanes_kernels = LANES_KERNELS};
#include "hash/block/mode.h"

const hg_hash_mode hg_md5_mode = {BLOCK_MODE(16, 64), BLOCK_LANES, .digest = block_digest};
