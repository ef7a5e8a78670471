#include "hash/blake3/kernels.h"
#include "hash/simd/scalar.h"

#include "hash/blake3/rounds.h"

void hg_blake3_compress_portable(const uint32_t cv[8], const uint8_t block[BLAKE3_BLOCK],
                                 uint32_t length, uint64_t counter, uint32_t flags,
                                 uint32_t out[16]) {
  word m[16], v[16];
  for (int i = 0; i < 16; i++)
    m[i] = hg_load32_le(block + 4 * i);
  v[12] = (word)counter, v[13] = (word)(counter >> 32), v[14] = length, v[15] = flags;
  run_rounds(1, v, cv, m);
  HG_UNROLL
  for (int i = 0; i < 8; i++) {
    word high = v[i + 8] ^ cv[i], low = v[i] ^ v[i + 8];
    SETTLE(high);
    SETTLE(low);
    out[i + 8] = high;
    out[i] = low;
  }
}
