/* Keccak-f[1600] (FIPS 202, section 3) over the word operations of simd/. Word x + 5y is the
 * standard's lane (x, y). */
#include "hash/constants.h"

/* With registers for the whole state, the order written here beats the compiler's. */
#if defined(KECCAK_FITS_REGISTERS) && HG_INLINE_ASM
#define IN_ORDER(x) __asm__ __volatile__("" : HG_IN_VECTOR_REGISTER(x))
#else
#define IN_ORDER(x) ((void)0)
#endif

KERNEL_TARGET HG_INLINE word64 rotate_left(word64 x, int count) {
  return count == 0 ? x : ROTR64(x, 64 - count);
}

/* A kernel with an instruction for each of these defines them first. */
#ifndef XOR_THEN_ROTATE
#define XOR_THEN_ROTATE(a, b, count) rotate_left((a) ^ (b), count)
#define XOR_ROTATED_ONCE(a, b) ((a) ^ rotate_left(b, 1))
#endif

KERNEL_TARGET HG_INLINE void keccak_round(word64 out[25], const word64 in[25], uint64_t constant) {
  word64 parity[5], theta[5];
  HG_UNROLL
  for (int x = 0; x < 5; x++)
    parity[x] = XOR3(XOR3(in[x], in[x + 5], in[x + 10]), in[x + 15], in[x + 20]);
  /* Folding this into 25 XORs of three inputs saves five operations, but measures slower. */
  HG_UNROLL
  for (int x = 0; x < 5; x++) {
    theta[x] = XOR_ROTATED_ONCE(parity[(x + 4) % 5], parity[(x + 1) % 5]);
    IN_ORDER(theta[x]);
  }
  /* Row by row, so that few words are live: theta, rho and pi gather one, and chi mixes it. */
  HG_UNROLL
  for (int y = 0; y < 5; y++) {
    word64 row[5];
    HG_UNROLL
    for (int x = 0; x < 5; x++) {
      int column = (x + 3 * y) % 5, from = column + 5 * x;
      row[x] = XOR_THEN_ROTATE(in[from], theta[column], KECCAK_ROTATIONS[from]);
      IN_ORDER(row[x]);
    }
    HG_UNROLL
    for (int x = 0; x < 5; x++) {
      word64 mixed = XOR_ANDNOT(row[x], row[(x + 1) % 5], row[(x + 2) % 5]);
      if (x == 0 && y == 0)
        mixed ^= constant;
      IN_ORDER(mixed);
      out[x + 5 * y] = mixed;
    }
  }
}

KERNEL_TARGET HG_INLINE void permute(word64 state[25]) {
  word64 between[25];
  for (int round = 0; round < 24; round += 2) {
    keccak_round(between, state, KECCAK_ROUND_CONSTANTS[round]);
    keccak_round(state, between, KECCAK_ROUND_CONSTANTS[round + 1]);
  }
}
