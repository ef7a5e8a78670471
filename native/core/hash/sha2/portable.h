/* The portable kernel, named KERNEL_NAME. */
#include "hash/simd/scalar.h"

#include "hash/sha2/scalar_round.h"

void KERNEL_NAME(void *words, const uint8_t *in, size_t blocks, size_t block_length) {
  word *h = words;
  for (; blocks > 0; blocks--, in += block_length) {
    word v[8], w[16];
    memcpy(v, h, sizeof v);
    for (size_t i = 0; i < 16; i++)
      w[i] = LOAD_BE(in + i * sizeof(word));
    for (int first = 0; first < ROUNDS; first += 16) {
      HG_UNROLL
      for (int t = 0; t < 16; t++) {
        if (first > 0)
          extend_schedule(w, t);
        scalar_round(v, t, w[t] + K[first + t]);
      }
    }
    for (int i = 0; i < 8; i++)
      h[i] += v[i];
  }
}
