/* SHA-1, FIPS 180-4. */
#include "hash/sha1/kernels.h"

static const hg_block_kernel KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_SHA, "sha-ni", hg_sha1_sha_ni},
#elif HG_ARM64_INTRINSICS
    {HG_CPU_SHA, "armv8", hg_sha1_armv8},
#endif
    {0, "portable", hg_sha1_portable},
};

static const hg_block_family FAMILY = {
    .word_size = 4, .word_count = 5, .big_endian = true, .kernels = KERNELS};
#include "hash/block/mode.h"

const hg_hash_mode hg_sha1_mode = {BLOCK_MODE(20, 64), .digest = block_digest};
