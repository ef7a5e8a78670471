#include "hash/sha1/kernels.h"

#if HG_ARM64_INTRINSICS
#include "cpu/neon.h"

#define KERNEL_TARGET HG_TARGET(HG_ARM_SHA)

KERNEL_TARGET HG_INLINE uint32x4_t four_steps(uint32x4_t abcd, uint32_t e, uint32x4_t w,
                                              int round) {
  uint32x4_t w_plus_k = w + vdupq_n_u32(SHA1_K[round]);
  return round == 0   ? vsha1cq_u32(abcd, e, w_plus_k)
         : round == 2 ? vsha1mq_u32(abcd, e, w_plus_k)
                      : vsha1pq_u32(abcd, e, w_plus_k);
}

KERNEL_TARGET void hg_sha1_armv8(void *words, const uint8_t *in, size_t blocks,
                                 size_t block_length) {
  uint32_t *h = words, e = h[4];
  uint32x4_t abcd = vld1q_u32(h);
  for (; blocks > 0; blocks--, in += block_length) {
    uint32x4_t w[4], start = abcd;
    uint32_t start_e = e;
    HG_UNROLL
    for (int i = 0; i < 20; i++) {
      if (i < 4) {
        w[i] = hg_neon_load32_be(in + 16 * i);
      } else {
        uint32x4_t partial = vsha1su0q_u32(w[i % 4], w[(i + 1) % 4], w[(i + 2) % 4]);
        w[i % 4] = vsha1su1q_u32(partial, w[(i + 3) % 4]);
      }
      uint32_t next_e = vsha1h_u32(abcd[0]);
      abcd = four_steps(abcd, e, w[i % 4], i / 5);
      e = next_e;
    }
    abcd += start;
    e += start_e;
  }
  vst1q_u32(h, abcd);
  h[4] = e;
}
#endif
