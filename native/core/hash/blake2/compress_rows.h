/* The compression function over rows.h, named KERNEL_NAME. Follows rows_avx2.h or rows_neon.h. */
#include "hash/blake2/rows.h"
#include "hash/blake2/schedule.h"

KERNEL_TARGET void KERNEL_NAME(void *words, const uint8_t *in, size_t blocks, uint64_t counter,
                               bool last) {
  word h[2 * PARTS], iv[2 * PARTS];
  memcpy(h, words, sizeof h);
  memcpy(iv, IV, sizeof iv);
  for (; blocks > 0; blocks--, in += 16 * sizeof(integer), counter += 16 * sizeof(integer)) {
    const integer position[4] = {(integer)counter, BLAKE_BITS == 32 ? (integer)(counter >> 32) : 0,
                                 (integer)0 - last, 0};
    word v[16];
    memcpy(v + 12, position, sizeof position);
    HG_UNROLL
    for (int p = 0; p < PARTS; p++)
      v[p] = h[p], v[4 + p] = h[PARTS + p], v[8 + p] = iv[p], v[12 + p] ^= iv[PARTS + p];
    HG_UNROLL
    for (int round = 0; round < ROUNDS; round++)
      round_on_rows(v, in, SIGMA[round % 10]);
    HG_UNROLL
    for (int p = 0; p < PARTS; p++)
      h[p] ^= v[p] ^ v[8 + p], h[PARTS + p] ^= v[4 + p] ^ v[12 + p];
  }
  memcpy(words, h, sizeof h);
}
