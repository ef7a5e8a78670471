/* The compression function in integer registers, named KERNEL_NAME (RFC 7693, section 3.2). */
#include "hash/simd/scalar.h"

#include "hash/blake2/round.h"
#include "hash/blake2/schedule.h"

KERNEL_TARGET void KERNEL_NAME(void *words, const uint8_t *in, size_t blocks, uint64_t counter,
                               bool last) {
  word *h = words;
  for (; blocks > 0; blocks--, in += 16 * sizeof(word), counter += 16 * sizeof(word)) {
    word v[16];
    HG_UNROLL
    for (int i = 0; i < 8; i++)
      v[i] = h[i], v[i + 8] = IV[i];
    v[12] ^= (word)counter;
    v[13] ^= BLAKE_BITS == 32 ? (word)(counter >> 32) : 0;
    v[14] ^= (word)0 - last;
    HG_UNROLL
    for (int round = 0; round < ROUNDS; round++) {
      READ_AGAIN(in);
      HG_UNROLL
      for (int step = 0; step < 16; step++)
        round_step(v, step, message_word(in, round, step));
    }
    HG_UNROLL
    for (int i = 0; i < 8; i++) {
      word next = h[i] ^ v[i] ^ v[i + 8];
      SETTLE(next);
      h[i] = next;
    }
    READ_AGAIN(h);
  }
}
