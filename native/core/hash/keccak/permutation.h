/* Keccak-f[1600] (FIPS 202, section 3) over the word operations of simd/. Word x + 5y is the
 * standard's lane (x, y). */
#include "hash/constants.h"

KERNEL_TARGET HG_INLINE word64 rotate_left(word64 x, int count) {
  return count == 0 ? x : ROTR64(x, 64 - count);
}

KERNEL_TARGET HG_INLINE void keccak_round(word64 out[25], const word64 in[25], uint64_t constant) {
  word64 parity[5], rotated[5];
  HG_UNROLL
  for (int x = 0; x < 5; x++) {
    parity[x] = XOR3(XOR3(in[x], in[x + 5], in[x + 10]), in[x + 15], in[x + 20]);
    rotated[x] = rotate_left(parity[x], 1);
  }
  /* Row by row, so that few words are live: theta, rho and pi gather one, and chi mixes it. */
  HG_UNROLL
  for (int y = 0; y < 5; y++) {
    word64 row[5];
    HG_UNROLL
    for (int x = 0; x < 5; x++) {
      int column = (x + 3 * y) % 5, from = column + 5 * x;
      word64 mixed = XOR3(parity[(column + 4) % 5], rotated[(column + 1) % 5], in[from]);
      row[x] = rotate_left(mixed, KECCAK_ROTATIONS[from]);
    }
    HG_UNROLL
    for (int x = 0; x < 5; x++)
      out[x + 5 * y] = XOR_ANDNOT(row[x], row[(x + 1) % 5], row[(x + 2) % 5]);
  }
  out[0] ^= constant;
}

KERNEL_TARGET HG_INLINE void permute(word64 state[25]) {
  word64 between[25];
  for (int round = 0; round < 24; round += 2) {
    keccak_round(between, state, KECCAK_ROUND_CONSTANTS[round]);
    keccak_round(state, between, KECCAK_ROUND_CONSTANTS[round + 1]);
  }
}
