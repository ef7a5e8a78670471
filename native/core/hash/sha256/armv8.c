#include "hash/sha256/kernels.h"

#if HG_ARM64_INTRINSICS
#include "cpu/neon.h"
#include "hash/constants.h"

#define KERNEL_TARGET HG_TARGET(HG_ARM_SHA)

KERNEL_TARGET void hg_sha256_armv8(void *words, const uint8_t *in, size_t blocks,
                                   size_t block_length) {
  uint32_t *h = words;
  uint32x4_t abcd = vld1q_u32(h), efgh = vld1q_u32(h + 4);
  for (; blocks > 0; blocks--, in += block_length) {
    uint32x4_t w[4], start_abcd = abcd, start_efgh = efgh;
    /* Four rounds a turn, with `w` holding the 16 words of the schedule before them. */
    HG_UNROLL
    for (int i = 0; i < 16; i++) {
      if (i < 4) {
        w[i] = hg_neon_load32_be(in + 16 * i);
      } else {
        uint32x4_t partial = vsha256su0q_u32(w[i % 4], w[(i + 1) % 4]);
        w[i % 4] = vsha256su1q_u32(partial, w[(i + 2) % 4], w[(i + 3) % 4]);
      }
      uint32x4_t w_plus_k = w[i % 4] + vld1q_u32(SHA256_K + 4 * i), previous = abcd;
      abcd = vsha256hq_u32(abcd, efgh, w_plus_k);
      efgh = vsha256h2q_u32(efgh, previous, w_plus_k);
    }
    abcd += start_abcd;
    efgh += start_efgh;
  }
  vst1q_u32(h, abcd);
  vst1q_u32(h + 4, efgh);
}
#endif
