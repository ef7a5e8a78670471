/* The compression function with a row of the state in one or two vectors, named KERNEL_NAME. Part
 * p of row r is v[4 * r + p], where half_mix looks for column p. */
#include "hash/simd/neon.h"

#include "hash/blake2/round.h"
#include "hash/blake2/schedule.h"

enum { WIDTH = sizeof(word) / sizeof(integer), PARTS = 4 / WIDTH };

/* Gives each column the word that lies `by` columns to its right. */
HG_INLINE void turn_row(word row[PARTS], int by) {
  vector first = (vector)row[0], last = (vector)row[PARTS - 1];
#if BLAKE_BITS == 32
  row[0] = (word)(by == 1   ? vextq_u8(first, last, 4)
                  : by == 2 ? vextq_u8(first, last, 8)
                            : vextq_u8(first, last, 12));
#else
  row[by / 2] = (word)(by % 2 ? vextq_u8(first, last, 8) : first);
  row[1 - by / 2] = (word)(by % 2 ? vextq_u8(last, first, 8) : last);
#endif
}

/* Row b is the last to be ready, so the other three move: column i then holds diagonal i - 1. */
HG_INLINE void mix_rows(word v[16], const uint8_t *block, int round, int diagonal) {
  HG_UNROLL
  for (int i = 0; i < 2 * PARTS; i++) {
    int half = i / PARTS, part = i % PARTS;
    word message = {0};
    HG_UNROLL
    for (int j = 0; j < WIDTH; j++) {
      int step = 8 * diagonal + 4 * half + (part * WIDTH + j + 3 * diagonal) % 4;
      message[j] = message_word(block, round, step);
    }
    half_mix(v, part, 0, half, message);
  }
  turn_row(v, diagonal ? 1 : 3);
  turn_row(v + 8, diagonal ? 3 : 1);
  turn_row(v + 12, 2);
}

void KERNEL_NAME(void *words, const uint8_t *in, size_t blocks, uint64_t counter, bool last) {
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
    for (int round = 0; round < ROUNDS; round++) {
      READ_AGAIN(in);
      mix_rows(v, in, round, 0);
      mix_rows(v, in, round, 1);
    }
    HG_UNROLL
    for (int p = 0; p < PARTS; p++)
      h[p] ^= v[p] ^ v[8 + p], h[PARTS + p] ^= v[4 + p] ^ v[12 + p];
  }
  memcpy(words, h, sizeof h);
}
