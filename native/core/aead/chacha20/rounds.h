/* ChaCha's rounds, for words of any width. The file that includes this defines `word`, `rotate` and
 * HELPER, the specifiers of an inline function. */

HELPER void quarter_round(word *a, word *b, word *c, word *d) {
  *a += *b, *d = rotate(*d ^ *a, 16);
  *c += *d, *b = rotate(*b ^ *c, 12);
  *a += *b, *d = rotate(*d ^ *a, 8);
  *c += *d, *b = rotate(*b ^ *c, 7);
}

/* Slope 0 mixes the columns, and slope 1 the diagonals. */
HELPER void mix(word x[16], int slope) {
  HG_UNROLL
  for (int i = 0; i < 4; i++)
    quarter_round(&x[i], &x[4 + (i + slope) % 4], &x[8 + (i + 2 * slope) % 4],
                  &x[12 + (i + 3 * slope) % 4]);
}
