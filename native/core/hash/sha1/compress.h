/* SHA-1's compression function, over the word operations of simd/. */

/* Step t, on the working variables a to e. */
KERNEL_TARGET HG_INLINE void step(word32 v[5], int t, word32 w_plus_k) {
  word32 a = v[0], b = v[1], c = v[2], d = v[3], sum = v[4] + w_plus_k;
  SETTLE(sum);
  sum += t < 20 ? CHOOSE(b, c, d) : t / 20 == 2 ? MAJORITY(b, c, d) : XOR3(c, d, b);
  SETTLE(sum);
  v[0] = sum + rotate_to_add(a, 5), v[1] = a, v[2] = HG_ROTL32(b, 30), v[3] = c, v[4] = d;
}

/* GCC would gather five integers into a vector for this, which is slower. */
KERNEL_TARGET HG_INLINE void add_state(word32 h[5], const word32 v[5]) {
  HG_UNROLL
  for (int i = 0; i < 5; i++) {
    word32 sum = h[i] + v[i];
    SETTLE(sum);
    h[i] = sum;
  }
}

KERNEL_TARGET HG_INLINE void compress(word32 h[5], word32 w[16]) {
  word32 v[5] = {h[0], h[1], h[2], h[3], h[4]};
  HG_UNROLL
  for (int t = 0; t < 80; t++) {
    if (t >= 16) {
      word32 x = XOR3(w[t % 16], w[(t - 14) % 16], w[(t - 8) % 16]) ^ w[(t - 3) % 16];
      w[t % 16] = HG_ROTL32(x, 1);
    }
    step(v, t, w[t % 16] + SHA1_K[t / 20]);
  }
  add_state(h, v);
}
