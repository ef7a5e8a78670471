/* SHA-384, SHA-512 and SHA-512/256, FIPS 180-4. */
#include "hash/sha512/sha512.h"

#include "hash/constants.h"
#include "hash/sha512/kernels.h"

static const hg_block_kernel KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512 | HG_CPU_BMI, "avx512", hg_sha512_avx512},
    {HG_CPU_AVX2 | HG_CPU_BMI, "avx2", hg_sha512_avx2},
#elif HG_ARM64_INTRINSICS
    {HG_CPU_SHA512, "armv8", hg_sha512_armv8},
#endif
    {0, "portable", hg_sha512_portable},
};

static const hg_lanes_kernel LANES_KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", &hg_sha512_lanes_avx512},
    {HG_CPU_AVX2, "avx2", &hg_sha512_lanes_avx2},
#endif
    {0, "portable", NULL},
};

static const hg_block_family FAMILY = {.word_size = 8,
                                       .word_count = 8,
                                       .big_endian = true,
                                       .kernels = KERNELS,
                                       .lanes_kernels = LANES_KERNELS};
#include "hash/block/mode.h"

const hg_hash_mode hg_sha512_mode = {BLOCK_MODE(64, 128), BLOCK_LANES, .digest = block_digest};

/* The fields that the mode reads. */
static const hg_hash SHA512 = {.iv = SHA512_IV, .padding_mark = 0x80};

void hg_sha512_init(hg_sha512_state *state) {
  block_init(&SHA512, state, 64, (hg_message){NULL, 0});
}

void hg_sha512_update(hg_sha512_state *state, const uint8_t *in, size_t length) {
  block_update(&SHA512, state, in, length);
}

void hg_sha512_finish(const hg_sha512_state *state, uint8_t out[64]) {
  block_digest(&SHA512, state, state->buffer, 0, out, 64);
}
