/* RIPEMD-160's compression function, over the word operations of simd/. */

/* The order of words in each round of the left line: powers of the paper's permutation rho. The
 * right line takes position 9i + 5 where the left takes i. */
static const uint8_t WORD_ORDER[5][16] = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    {7, 4, 13, 1, 10, 6, 15, 3, 12, 0, 9, 5, 2, 14, 11, 8},
    {3, 10, 14, 4, 9, 15, 8, 1, 2, 7, 0, 6, 13, 11, 5, 12},
    {1, 9, 11, 10, 0, 8, 12, 4, 13, 3, 7, 15, 14, 5, 6, 2},
    {4, 0, 5, 9, 7, 12, 2, 10, 14, 1, 3, 8, 11, 6, 15, 13},
};

/* By round and message word, for both lines. */
static const uint8_t SHIFTS[5][16] = {
    {11, 14, 15, 12, 5, 8, 7, 9, 11, 13, 14, 15, 6, 7, 9, 8},
    {12, 13, 11, 15, 6, 9, 9, 7, 12, 15, 11, 13, 7, 8, 7, 7},
    {13, 15, 14, 11, 7, 7, 6, 8, 13, 14, 13, 12, 5, 5, 6, 9},
    {14, 11, 12, 14, 8, 6, 5, 5, 15, 12, 15, 14, 9, 9, 8, 6},
    {15, 12, 13, 13, 9, 5, 8, 6, 14, 11, 12, 11, 8, 6, 5, 5},
};

static const uint32_t LEFT_K[5] = {0, 0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xa953fd4e};
static const uint32_t RIGHT_K[5] = {0x50a28be6, 0x5c4dd124, 0x6d703ef3, 0x7a6d76e9, 0};

typedef struct {
  word32 a, b, c, d, e;
} line;

KERNEL_TARGET HG_INLINE word32 boolean_function(int which, word32 x, word32 y, word32 z) {
  switch (which) {
  case 0:
    return XOR3(y, z, x);
  case 1:
    return CHOOSE(x, y, z);
  case 2:
    return (x | ~y) ^ z;
  case 3:
    return CHOOSE(z, x, y);
  default:
    return x ^ (y | ~z);
  }
}

KERNEL_TARGET HG_INLINE void step(line *l, block32 block, int round, int position, int function,
                                  uint32_t k) {
  int index = WORD_ORDER[round][position];
  word32 sum = l->a + BLOCK_WORD(block, index) + k;
  SETTLE(sum);
  sum += boolean_function(function, l->b, l->c, l->d);
  *l = (line){l->e, rotate_to_add(sum, SHIFTS[round][index]) + l->e, l->b, HG_ROTL32(l->c, 10),
              l->d};
}

KERNEL_TARGET HG_INLINE void compress(word32 h[5], block32 block) {
  line left = {h[0], h[1], h[2], h[3], h[4]}, right = left;
  HG_UNROLL
  for (int i = 0; i < 80; i++) {
    int round = i / 16;
    step(&left, block, round, i % 16, round, LEFT_K[round]);
    step(&right, block, round, (9 * i + 5) % 16, 4 - round, RIGHT_K[round]);
  }
  word32 first = h[1] + left.c + right.d;
  h[1] = h[2] + left.d + right.e;
  h[2] = h[3] + left.e + right.a;
  h[3] = h[4] + left.a + right.b;
  h[4] = h[0] + left.b + right.c;
  h[0] = first;
}
