#include "hash/sha1/kernels.h"
#include "hash/simd/scalar.h"

#include "hash/sha1/compress.h"

void hg_sha1_portable(void *words, const uint8_t *in, size_t blocks, size_t block_length) {
  uint32_t h[5];
  memcpy(h, words, sizeof h);
  for (; blocks > 0; blocks--, in += block_length) {
    uint32_t w[16];
    HG_UNROLL
    for (int i = 0; i < 16; i++)
      w[i] = hg_load32_be(in + 4 * i);
    compress(h, w);
  }
  memcpy(words, h, sizeof h);
}
