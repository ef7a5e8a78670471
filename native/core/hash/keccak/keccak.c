/* The sponge behind SHA-3, the original Keccak and SHAKE, FIPS 202. */
#include "hash/keccak/kernels.h"

static const hg_block_kernel KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", hg_keccak_avx512},
    {HG_CPU_BMI, "bmi", hg_keccak_bmi},
#elif HG_ARM64_INTRINSICS
/* Apple's cores run the SHA-3 instructions on every vector unit. Many Neoverse cores run them on
 * one, and are known to hash one message faster in scalar code. The order follows from that, not
 * from a timing. */
#ifndef __APPLE__
    {HG_CPU_PREFER_SCALAR, "portable", hg_keccak_portable},
#endif
    {HG_CPU_SHA3, "armv8", hg_keccak_armv8},
#endif
    {0, "portable", hg_keccak_portable},
};

static const hg_lanes_kernel LANES_KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", &hg_keccak_lanes_avx512},
    {HG_CPU_AVX2, "avx2", &hg_keccak_lanes_avx2},
#elif HG_ARM64_INTRINSICS
    {HG_CPU_SHA3, "armv8", &hg_keccak_lanes_armv8},
#endif
    {0, "portable", NULL},
};

static const hg_block_family FAMILY = {.word_size = 8,
                                       .word_count = 25,
                                       .sponge = true,
                                       .kernels = KERNELS,
                                       .lanes_kernels = LANES_KERNELS};
#include "hash/block/mode.h"

typedef struct {
  hg_block_state header;
  uint64_t words[25];
  uint8_t buffer[HG_HASH_MAX_BLOCK]; /* input, and once squeezing the current block of output */
} sponge;

static void squeeze(const hg_hash *hash, void *memory, uint8_t *out, size_t length) {
  static const uint8_t zeros[HG_HASH_MAX_BLOCK];
  sponge *state = memory;
  size_t rate = hash->block_length;
  while (length > 0) {
    if (state->header.unread == 0) {
      if (state->header.squeezing)
        hg_block_select(&FAMILY)->absorb(state->words, zeros, 1, rate);
      else
        absorb_end(hash, &state->header, state->words, zeros, 0);
      hg_block_output(&FAMILY, state->words, 1, state->buffer, rate);
      state->header.squeezing = true;
      state->header.unread = (uint32_t)rate;
    }
    size_t taken = HG_MIN(length, state->header.unread);
    memcpy(out, state->buffer + rate - state->header.unread, taken);
    state->header.unread -= (uint32_t)taken;
    out += taken;
    length -= taken;
  }
}

static void digest(const hg_hash *hash, const void *state, const uint8_t *in, size_t length,
                   uint8_t *out, size_t output_length) {
  if (output_length <= hash->block_length) {
    block_digest(hash, state, in, length, out, output_length);
    return;
  }
  sponge copy;
  memcpy(&copy, state, sizeof copy);
  block_update(hash, &copy, in, length);
  squeeze(hash, &copy, out, output_length);
  hg_wipe(&copy, sizeof copy);
}

const hg_hash_mode hg_keccak_mode = {BLOCK_MODE(200, HG_HASH_MAX_BLOCK), BLOCK_LANES,
                                     .digest = digest, .squeeze = squeeze};
