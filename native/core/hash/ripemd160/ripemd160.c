/* RIPEMD-160 (Dobbertin, Bosselaers and Preneel, 1996). */
#include "hash/ripemd160/kernels.h"
#include "hash/simd/scalar.h"

#include "hash/ripemd160/compress.h"

static void absorb_blocks(void *words, const uint8_t *in, size_t blocks, size_t block_length) {
  uint32_t h[5];
  memcpy(h, words, sizeof h);
  for (; blocks > 0; blocks--, in += block_length)
    compress(h, in);
  memcpy(words, h, sizeof h);
}

static const hg_block_kernel KERNELS[] = {{0, "portable", absorb_blocks}};

static const hg_lanes_kernel LANES_KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", &hg_ripemd160_lanes_avx512},
    {HG_CPU_AVX2, "avx2", &hg_ripemd160_lanes_avx2},
#endif
    {0, "portable", NULL},
};

static const hg_block_family FAMILY = {
    .word_size = 4, .word_count = 5, .kernels = KERNELS, .lanes_kernels = LANES_KERNELS};
#include "hash/block/mode.h"

const hg_hash_mode hg_ripemd160_mode = {BLOCK_MODE(20, 64), BLOCK_LANES, .digest = block_digest};
