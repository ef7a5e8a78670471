/* A kernel for one message, named KERNEL_NAME: rounds in integer registers (BMI), while the vector
 * unit prepares the schedule 16 rounds ahead. It does so for two blocks at once, so the second
 * needs only its rounds. */
#include <immintrin.h>

#include "hash/simd/scalar.h"

#include "hash/sha2/scalar_round.h"

/* Consecutive words of the first block's schedule, then the same of the second's. */
typedef word row __attribute__((vector_size(32)));
#define ROW_WORDS ((int)(16 / sizeof(word)))
#define ROWS (16 / ROW_WORDS)
#define BLOCK (16 * sizeof(word))

/* The row that starts one word into `low`. */
#define ONE_WORD_ON(low, high) \
  ((row)_mm256_alignr_epi8((__m256i)(high), (__m256i)(low), sizeof(word)))

KERNEL_TARGET HG_INLINE row load_row(const uint8_t *first, const uint8_t *second) {
  const long long flip = SHA2_BITS == 32 ? 0x0303030303030303 : 0x0707070707070707;
  const long long low = 0x0706050403020100 ^ flip, high = 0x0f0e0d0c0b0a0908 ^ flip;
  __m256i words = _mm256_loadu2_m128i((const __m128i *)second, (const __m128i *)first);
  return (row)_mm256_shuffle_epi8(words, _mm256_set_epi64x(high, low, high, low));
}

/* Replaces the oldest row of the schedule, w[i], with the next. */
KERNEL_TARGET HG_INLINE void extend_row(row w[ROWS], int i) {
  row minus15 = ONE_WORD_ON(w[i], w[(i + 1) % ROWS]);
  row minus7 = ONE_WORD_ON(w[(i + ROWS / 2) % ROWS], w[(i + ROWS / 2 + 1) % ROWS]);
  row latest = w[(i + ROWS - 1) % ROWS];
  w[i] += SIGMA0(minus15) + minus7;
#if SHA2_BITS == 32
  /* The upper two words of a row depend on its lower two. */
  w[i] += (row)_mm256_srli_si256((__m256i)SIGMA1(latest), 8);
  w[i] += (row)_mm256_slli_si256((__m256i)SIGMA1(w[i]), 8);
#else
  w[i] += SIGMA1(latest);
#endif
}

/* Where the word for round t lies among stored rows. */
#define PLACE(t) ((t) / ROW_WORDS * 2 * ROW_WORDS + (t) % ROW_WORDS)

KERNEL_TARGET HG_INLINE void store_with_constants(word *out, row w, const word *k) {
  w += (row)_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)k));
  _mm256_store_si256((__m256i *)out, (__m256i)w);
  THROUGH_MEMORY(out, 2 * ROW_WORDS);
}

/* Runs the first block's rounds but for the last 16, and stores both schedules whole. */
KERNEL_TARGET HG_INLINE void schedule_pair(word v[8], word *w_plus_k, const uint8_t *first,
                                           const uint8_t *second) {
  row w[ROWS];
  HG_UNROLL
  for (int i = 0; i < ROWS; i++) {
    w[i] = load_row(first + 16 * i, second + 16 * i);
    store_with_constants(w_plus_k + PLACE(i * ROW_WORDS), w[i], K + i * ROW_WORDS);
  }
  for (const word *k = K + 16; k < K + ROUNDS; k += 16, w_plus_k += PLACE(16)) {
    HG_UNROLL
    for (int t = 0; t < 16; t++) {
      scalar_round(v, t, w_plus_k[PLACE(t)]);
      if ((t + 1) % ROW_WORDS == 0) {
        int i = t / ROW_WORDS;
        extend_row(w, i);
        store_with_constants(w_plus_k + PLACE(16 + i * ROW_WORDS), w[i], k + i * ROW_WORDS);
      }
    }
    /* Keeps this a loop: unrolled, it is no faster and crowds the caller out of the cache. */
    SETTLE(k);
  }
}

KERNEL_TARGET void KERNEL_NAME(void *words, const uint8_t *in, size_t blocks, size_t block_length) {
  _Alignas(32) word w_plus_k[PLACE(ROUNDS) + ROW_WORDS]; /* `next` may end past the rows */
  word *h = words, v[8];
  (void)block_length;
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    v[i] = h[i];
  for (size_t done = 0; done < blocks; done++, in += BLOCK) {
    const word *next = w_plus_k + ROW_WORDS;
    if (done % 2 == 0) {
      schedule_pair(v, w_plus_k, in, done + 1 < blocks ? in + BLOCK : in);
      next = w_plus_k + PLACE(ROUNDS - 16);
    }
    for (; next < w_plus_k + PLACE(ROUNDS); next += PLACE(16)) {
      HG_UNROLL
      for (int t = 0; t < 16; t++)
        scalar_round(v, t, next[PLACE(t)]);
    }
    HG_UNROLL
    for (int i = 0; i < 8; i++) {
      v[i] += h[i];
      SETTLE(v[i]);
      h[i] = v[i];
    }
  }
}
