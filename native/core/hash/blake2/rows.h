/* The round for one message, with each row of the state in vectors: part p of row r is v[4 * r +
 * p], where half_mix looks for column p. Follows rows_avx2.h or rows_neon.h, which define:
 * - turn_row(row, by), to give each column the word that lies `by` columns to its right;
 * - gather(block, indexes), for the vector of a block's words at those indexes. */

/* Row b is the last to be ready, so the other three move: column i then holds diagonal i - 1. */
KERNEL_TARGET HG_INLINE void mix_rows(word v[16], const uint8_t *block, const int order[16],
                                      int diagonal) {
  HG_UNROLL
  for (int i = 0; i < 2 * PARTS; i++) {
    int half = i / PARTS, part = i % PARTS, indexes[WIDTH];
    HG_UNROLL
    for (int j = 0; j < WIDTH; j++) {
      int step = 8 * diagonal + 4 * half + (part * WIDTH + j + 3 * diagonal) % 4;
      indexes[j] = order[STEP_POSITION(step)];
    }
    half_mix(v, part, 0, half, gather(block, indexes));
  }
  turn_row(v, diagonal ? 1 : 3);
  turn_row(v + 8, diagonal ? 3 : 1);
  turn_row(v + 12, 2);
}

/* `order` is the order in which this round reads the block's words. */
KERNEL_TARGET HG_INLINE void round_on_rows(word v[16], const uint8_t *block, const int order[16]) {
  READ_AGAIN(block);
  mix_rows(v, block, order, 0);
  mix_rows(v, block, order, 1);
}
