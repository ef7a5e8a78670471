#include "hash/sha1/kernels.h"
#include "hash/simd/scalar.h"

HG_INLINE uint32_t mix(int round, uint32_t b, uint32_t c, uint32_t d) {
  switch (round) {
  case 0:
    return SHA1_K[0] + (d ^ (b & (c ^ d)));
  case 1:
    return SHA1_K[1] + (b ^ c ^ d);
  case 2:
    return SHA1_K[2] + (c & d) + (b & (c ^ d));
  default:
    return SHA1_K[3] + (b ^ c ^ d);
  }
}

void hg_sha1_portable(void *words, const uint8_t *in, size_t blocks, size_t block_length) {
  uint32_t *h = words;
  for (; blocks > 0; blocks--, in += block_length) {
    uint32_t w[16], a = h[0], b = h[1], c = h[2], d = h[3], e = h[4];
    HG_UNROLL
    for (int t = 0; t < 80; t++) {
      if (t < 16) {
        w[t] = hg_load32_be(in + 4 * t);
      } else {
        uint32_t x = w[(t - 3) % 16] ^ w[(t - 8) % 16] ^ w[(t - 14) % 16] ^ w[t % 16];
        w[t % 16] = HG_ROTL32(x, 1);
      }
      uint32_t next = e + w[t % 16] + mix(t / 20, b, c, d) + rotate_to_add(a, 5);
      e = d, d = c, c = HG_ROTL32(b, 30), b = a, a = next;
    }
    h[0] += a, h[1] += b, h[2] += c, h[3] += d, h[4] += e;
  }
}
