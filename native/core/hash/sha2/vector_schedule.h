/* A kernel for one message, named KERNEL_NAME: rounds in integer registers (BMI), while the vector
 * unit prepares the schedule 16 rounds ahead. */
#include <immintrin.h>

#include "hash/simd/scalar.h"

#include "hash/sha2/scalar_round.h"

typedef word row __attribute__((vector_size(16)));
#define ROW_WORDS ((int)(16 / sizeof(word)))
#define ROWS (16 / ROW_WORDS)

/* The row that starts one word into `low`. */
#define ONE_WORD_ON(low, high) ((row)_mm_alignr_epi8((__m128i)(high), (__m128i)(low), sizeof(word)))

KERNEL_TARGET HG_INLINE row load_row(const uint8_t *in) {
  const long long flip = SHA2_BITS == 32 ? 0x0303030303030303 : 0x0707070707070707;
  __m128i reverse = _mm_set_epi64x(0x0f0e0d0c0b0a0908 ^ flip, 0x0706050403020100 ^ flip);
  return (row)_mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)in), reverse);
}

/* Replaces the oldest row of the schedule, w[i], with the next. */
KERNEL_TARGET HG_INLINE void extend_row(row w[ROWS], int i) {
  row minus15 = ONE_WORD_ON(w[i], w[(i + 1) % ROWS]);
  row minus7 = ONE_WORD_ON(w[(i + ROWS / 2) % ROWS], w[(i + ROWS / 2 + 1) % ROWS]);
  row latest = w[(i + ROWS - 1) % ROWS];
  w[i] += SIGMA0(minus15) + minus7;
#if SHA2_BITS == 32
  /* The upper two words of a row depend on its lower two. */
  w[i] += (row)_mm_srli_si128((__m128i)SIGMA1(latest), 8);
  w[i] += (row)_mm_slli_si128((__m128i)SIGMA1(w[i]), 8);
#else
  w[i] += SIGMA1(latest);
#endif
}

KERNEL_TARGET HG_INLINE void store_with_constants(word *out, row w, const word *k) {
  _mm_store_si128((__m128i *)out, (__m128i)(w + (row)_mm_loadu_si128((const __m128i *)k)));
  THROUGH_MEMORY(out, ROW_WORDS);
}

KERNEL_TARGET void KERNEL_NAME(void *words, const uint8_t *in, size_t blocks, size_t block_length) {
  _Alignas(16) word w_plus_k[16];
  word *h = words, v[8];
  (void)block_length;
  for (const uint8_t *end = in + blocks * sizeof w_plus_k; in < end; in += sizeof w_plus_k) {
    row w[ROWS];
    HG_UNROLL
    for (int i = 0; i < ROWS; i++) {
      w[i] = load_row(in + 16 * i);
      store_with_constants(w_plus_k + i * ROW_WORDS, w[i], K + i * ROW_WORDS);
    }
    HG_UNROLL
    for (int i = 0; i < 8; i++)
      v[i] = h[i];
    for (const word *k = K + 16; k < K + ROUNDS; k += 16) {
      HG_UNROLL
      for (int t = 0; t < 16; t++) {
        scalar_round(v, t, w_plus_k[t]);
        if ((t + 1) % ROW_WORDS == 0) {
          int i = t / ROW_WORDS;
          extend_row(w, i);
          store_with_constants(w_plus_k + i * ROW_WORDS, w[i], k + i * ROW_WORDS);
        }
      }
      /* Keeps this a loop: unrolled, it is no faster and crowds the caller out of the cache. */
      SETTLE(k);
    }
    HG_UNROLL
    for (int t = 0; t < 16; t++)
      scalar_round(v, t, w_plus_k[t]);
    HG_UNROLL
    for (int i = 0; i < 8; i++) {
      word sum = h[i] + v[i];
      SETTLE(sum);
      h[i] = sum;
    }
  }
}
