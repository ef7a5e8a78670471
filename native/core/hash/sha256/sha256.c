/* SHA-224 and SHA-256, FIPS 180-4. */
#include "hash/sha256/kernels.h"

static const hg_block_kernel KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_SHA, "sha-ni", hg_sha256_sha_ni},
    {HG_CPU_AVX512 | HG_CPU_BMI, "avx512", hg_sha256_avx512},
    {HG_CPU_AVX2 | HG_CPU_BMI, "avx2", hg_sha256_avx2},
#elif HG_ARM64_INTRINSICS
    {HG_CPU_SHA, "armv8", hg_sha256_armv8},
#endif
    {0, "portable", hg_sha256_portable},
};

static const hg_lanes_kernel LANES_KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", &hg_sha256_lanes_avx512},
    {HG_CPU_SHA, "sha-ni", &hg_sha256_lanes_sha_ni},
    {HG_CPU_AVX2, "avx2", &hg_sha256_lanes_avx2},
#endif
    {0, "portable", NULL},
};

static const hg_block_family FAMILY = {.word_size = 4,
                                       .word_count = 8,
                                       .big_endian = true,
                                       .kernels = KERNELS,
                                       .lanes_kernels = LANES_KERNELS};
#include "hash/block/mode.h"

const hg_hash_mode hg_sha256_mode = {BLOCK_MODE(32, 64), BLOCK_LANES, .digest = block_digest};
