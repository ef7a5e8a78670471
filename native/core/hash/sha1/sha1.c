/* SHA-1, FIPS 180-4. */
#include "hash/sha1/kernels.h"

static const hg_block_kernel KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_SHA, "sha-ni", hg_sha1_sha_ni},
    {HG_CPU_AVX2 | HG_CPU_BMI, "avx2", hg_sha1_avx2},
#elif HG_ARM64_INTRINSICS
    {HG_CPU_SHA, "armv8", hg_sha1_armv8},
#endif
    {0, "portable", hg_sha1_portable},
};

static const hg_lanes_kernel LANES_KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", &hg_sha1_lanes_avx512},
    {HG_CPU_AVX2, "avx2", &hg_sha1_lanes_avx2},
#endif
    {0, "portable", NULL},
};

static const hg_block_family FAMILY = {.word_size = 4,
                                       .word_count = 5,
                                       .big_endian = true,
                                       .kernels = KERNELS,
                                       .lanes_kernels = LANES_KERNELS};
#include "hash/block/mode.h"

const hg_hash_mode hg_sha1_mode = {BLOCK_MODE(20, 64), BLOCK_LANES, .digest = block_digest};
