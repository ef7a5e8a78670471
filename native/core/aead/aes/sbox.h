/* The AES S-box as a circuit of 32 ANDs and 83 XORs, found by Boyar and Peralta. Wires keep their
 * names: x0 and s0 are the most significant bits. Slice i holds bit i of 64 bytes. */
#ifndef HG_AES_SBOX_H
#define HG_AES_SBOX_H

#include "config.h"

/* The linear layer into the tower field. Wire y[0] is x7. */
HG_INLINE void sbox_enter(uint64_t y[22], const uint64_t slices[8]) {
  uint64_t x0 = slices[7], x1 = slices[6], x2 = slices[5], x3 = slices[4];
  uint64_t x4 = slices[3], x5 = slices[2], x6 = slices[1], x7 = slices[0];
  uint64_t t0 = x1 ^ x2;
  y[0] = x7, y[8] = x0 ^ x5, y[9] = x0 ^ x3, y[13] = x0 ^ x6, y[14] = x3 ^ x5;
  y[1] = t0 ^ x7, y[12] = y[13] ^ y[14];
  uint64_t t1 = x4 ^ y[12];
  y[2] = y[1] ^ x0, y[4] = y[1] ^ x3, y[5] = y[1] ^ x6, y[15] = t1 ^ x5, y[20] = t1 ^ x1;
  y[3] = y[5] ^ y[8], y[6] = y[15] ^ x7, y[10] = y[15] ^ t0, y[11] = y[20] ^ y[9];
  y[7] = x7 ^ y[11], y[16] = t0 ^ y[11], y[17] = y[10] ^ y[11], y[19] = y[10] ^ y[8];
  y[18] = x0 ^ y[16], y[21] = y[13] ^ y[16];
}

/* Inversion: the norm down to GF(16), its inverse there, and two products back up. */
HG_INLINE void sbox_invert(uint64_t z[18], const uint64_t y[22]) {
  uint64_t t2 = y[12] & y[15], t7 = y[13] & y[16], t12 = y[9] & y[11];
  uint64_t t14 = (y[14] & y[17]) ^ t12, t16 = (y[8] & y[10]) ^ t12;
  uint64_t t21 = (y[3] & y[6]) ^ t2 ^ t14 ^ y[20], t22 = (y[4] & y[0]) ^ t2 ^ t16 ^ y[19];
  uint64_t t23 = (y[5] & y[1]) ^ t7 ^ t14 ^ y[21], t24 = (y[2] & y[7]) ^ t7 ^ t16 ^ y[18];

  uint64_t t25 = t21 ^ t22, t26 = t21 & t23, t27 = t24 ^ t26;
  uint64_t t29 = (t25 & t27) ^ t22, t33 = ((t22 ^ t26) & (t23 ^ t24)) ^ t24;
  uint64_t t36 = t24 & (t27 ^ t33), t37 = t36 ^ t23 ^ t33, t40 = t25 ^ (t29 & (t27 ^ t36));
  uint64_t t41 = t40 ^ t37, t42 = t29 ^ t33;

  const uint64_t inverse[9] = {t33 ^ t37, t37, t33, t29 ^ t40, t40, t29, t42, t42 ^ t41, t41};
  static const uint8_t factor[18] = {15, 6, 0, 16, 1, 7, 11, 17, 10, 12, 3, 4, 13, 5, 2, 9, 14, 8};
  HG_UNROLL
  for (int i = 0; i < 18; i++)
    z[i] = inverse[i % 9] & y[factor[i]];
}

/* The linear layer out of the tower field, joined with the S-box's affine map. */
HG_INLINE void sbox_leave(uint64_t slices[8], const uint64_t z[18]) {
  uint64_t t46 = z[15] ^ z[16], t48 = z[5] ^ z[13], t49 = z[9] ^ z[10], t52 = z[7] ^ z[8];
  uint64_t t53 = z[0] ^ z[3], t57 = z[2] ^ z[12] ^ t53, t58 = z[4] ^ t46;
  uint64_t t59 = z[3] ^ z[6] ^ z[7], t61 = z[14] ^ t57, t62 = t52 ^ t58, t63 = t49 ^ t58;
  uint64_t t64 = z[4] ^ t59, t65 = t61 ^ t62, t66 = z[1] ^ t63, t67 = t64 ^ t65;
  slices[7] = t59 ^ t63;
  slices[4] = t53 ^ t66;
  slices[6] = ~(t64 ^ slices[4]);
  slices[5] = ~(z[16] ^ z[17] ^ t67);
  slices[3] = z[2] ^ z[5] ^ t66;
  slices[2] = z[10] ^ z[11] ^ t65;
  slices[1] = ~(z[12] ^ t48 ^ t62);
  slices[0] = ~(t48 ^ t46 ^ t57);
}

HG_INLINE void sub_bytes(uint64_t slices[8]) {
  uint64_t y[22], z[18];
  sbox_enter(y, slices);
  sbox_invert(z, y);
  sbox_leave(slices, z);
}

#endif
