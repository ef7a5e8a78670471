#include "hash/sha512/kernels.h"

#if HG_ARM64_INTRINSICS
#include "cpu/neon.h"
#include "hash/constants.h"

#define KERNEL_TARGET HG_TARGET(HG_ARM_SHA3)

typedef struct {
  uint64x2_t ab, cd, ef, gh;
} pairs;

/* The second word of x, then the first of y. */
HG_INLINE uint64x2_t straddle(uint64x2_t x, uint64x2_t y) {
  return vextq_u64(x, y, 1);
}

KERNEL_TARGET HG_INLINE pairs two_rounds(pairs v, uint64x2_t w_plus_k) {
  uint64x2_t sum = v.gh + straddle(w_plus_k, w_plus_k);
  sum = vsha512hq_u64(sum, straddle(v.ef, v.gh), straddle(v.cd, v.ef));
  return (pairs){vsha512h2q_u64(sum, v.cd, v.ab), v.ab, v.cd + sum, v.ef};
}

KERNEL_TARGET void hg_sha512_armv8(void *words, const uint8_t *in, size_t blocks,
                                   size_t block_length) {
  pairs h;
  memcpy(&h, words, sizeof h);
  for (; blocks > 0; blocks--, in += block_length) {
    pairs v = h;
    uint64x2_t w[8];
    HG_UNROLL
    for (int i = 0; i < 40; i++) {
      if (i < 8) {
        w[i] = hg_neon_load64_be(in + 16 * i);
      } else {
        uint64x2_t partial = vsha512su0q_u64(w[i % 8], w[(i + 1) % 8]);
        w[i % 8] =
            vsha512su1q_u64(partial, w[(i + 7) % 8], straddle(w[(i + 4) % 8], w[(i + 5) % 8]));
      }
      v = two_rounds(v, w[i % 8] + vld1q_u64(SHA512_K + 2 * i));
    }
    h = (pairs){h.ab + v.ab, h.cd + v.cd, h.ef + v.ef, h.gh + v.gh};
  }
  memcpy(words, &h, sizeof h);
}
#endif
