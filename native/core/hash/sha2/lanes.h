/* The functions of an hg_lanes, with one message in each lane of a vector. */
#include "hash/sha2/functions.h"
#include "hash/simd/digests.h"

#define LANES (sizeof(word) / sizeof(integer))

KERNEL_TARGET static void start_lanes(void *words, const void *one_state) {
  for (int i = 0; i < 8; i++)
    ((word *)words)[i] = (word){0} + ((const integer *)one_state)[i];
}

KERNEL_TARGET HG_INLINE void load_block(word w[16], const uint8_t *const in[], size_t offset) {
#if SHA2_BITS == 32
  load_lanes32(w, in, offset);
#else
  load_lanes64(w, in, offset);
  load_lanes64(w + 8, in, offset + 64);
#endif
  HG_UNROLL
  for (int i = 0; i < 16; i++)
    w[i] = (word)REVERSE_WORDS((vector)w[i], sizeof(integer));
}

KERNEL_TARGET HG_INLINE void vector_round(word v[8], int t, word w_plus_k) {
  word a = VARIABLE(v, 'a', t), e = VARIABLE(v, 'e', t);
  word sum = VARIABLE(v, 'h', t) + w_plus_k;
  SETTLE(sum);
  sum += CHOOSE(e, VARIABLE(v, 'f', t), VARIABLE(v, 'g', t));
  SETTLE(sum);
  sum += BIG_SIGMA1(e);
  VARIABLE(v, 'd', t) += sum;
  word from_a = BIG_SIGMA0(a) + MAJORITY(a, VARIABLE(v, 'b', t), VARIABLE(v, 'c', t));
  SETTLE(from_a);
  VARIABLE(v, 'h', t) = sum + from_a;
}

KERNEL_TARGET static void absorb_lanes(void *words, const uint8_t *const in[], size_t blocks,
                                       size_t block_length) {
  word *h = words;
  for (size_t offset = 0; blocks > 0; blocks--, offset += block_length) {
    word v[8], w[16];
    load_block(w, in, offset);
    HG_UNROLL
    for (int i = 0; i < 8; i++)
      v[i] = h[i];
    const integer *k = K;
    for (; k < K + ROUNDS - 16; k += 16) {
      HG_UNROLL
      for (int t = 0; t < 16; t++) {
        vector_round(v, t, w[t] + k[t]);
        extend_schedule(w, t);
      }
    }
    HG_UNROLL
    for (int t = 0; t < 16; t++)
      vector_round(v, t, w[t] + k[t]);
    HG_UNROLL
    for (int i = 0; i < 8; i++)
      h[i] += v[i];
  }
}

KERNEL_TARGET static void output_lanes(const void *words, uint8_t *out, size_t length) {
  store_digests(words, out, length, sizeof(integer), true);
}
