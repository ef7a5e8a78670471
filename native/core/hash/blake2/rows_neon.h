/* What rows.h needs, with a row in one or two NEON vectors. */
#include "hash/simd/neon.h"

#include "hash/blake2/round.h"

enum { WIDTH = sizeof(word) / sizeof(integer), PARTS = 4 / WIDTH };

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

HG_INLINE word gather(const uint8_t *block, const int indexes[WIDTH]) {
  word words = {0};
  HG_UNROLL
  for (int i = 0; i < WIDTH; i++)
    words[i] = block_word(block, indexes[i]);
  return words;
}
