/* One block, with each row of the state in a vector. */
#include "hash/blake3/kernels.h"

#if HG_X86_INTRINSICS
#define BLAKE_BITS 32
#include "hash/blake2/rows_avx2.h"

#include "hash/blake2/rows.h"

KERNEL_TARGET void hg_blake3_compress_avx2(const uint32_t cv[8], const uint8_t block[BLAKE3_BLOCK],
                                           uint32_t length, uint64_t counter, uint32_t flags,
                                           uint32_t out[16]) {
  word h[2], v[16];
  memcpy(h, cv, sizeof h);
  v[0] = h[0], v[4] = h[1], v[8] = (word){IV[0], IV[1], IV[2], IV[3]};
  v[12] = (word){(uint32_t)counter, (uint32_t)(counter >> 32), length, flags};
  int order[16];
  HG_UNROLL
  for (int i = 0; i < 16; i++)
    order[i] = i;
  HG_UNROLL
  for (int round = 0; round < 7; round++) {
    round_on_rows(v, block, order);
    HG_UNROLL
    for (int i = 0; i < 16; i++)
      order[i] = BLAKE3_PERMUTATION[order[i]];
  }
  const word result[4] = {v[0] ^ v[8], v[4] ^ v[12], v[8] ^ h[0], v[12] ^ h[1]};
  HG_UNROLL
  for (int i = 0; i < 4; i++)
    _mm_storeu_si128((vector *)out + i, (vector)result[i]);
}
#endif
