/* One message, for processors without the SHA instructions: steps in integer registers (BMI), while
 * the vector unit prepares the schedule ahead of them. It does so for two blocks at once. */
#include "hash/sha1/kernels.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define KERNEL_TARGET HG_TARGET("avx2,bmi,bmi2")
#include "hash/simd/scalar.h"

#include "hash/sha1/compress.h"

/* Four words of the first block's schedule, then the same of the second's. */
typedef uint32_t row __attribute__((vector_size(32)));

/* Where the word for step t lies among stored rows. */
#define PLACE(t) ((t) / 4 * 8 + (t) % 4)

/* The row that starts two words into `low`. */
#define TWO_WORDS_ON(low, high) ((row)_mm256_alignr_epi8((__m256i)(high), (__m256i)(low), 8))

/* Words 4 i to 4 i + 3 of the schedule, from the rows before. */
KERNEL_TARGET HG_INLINE row schedule_row(const row w[20], int i, const uint8_t *const pair[2]) {
  if (i < 4) {
    const __m128i reverse = _mm_set_epi64x(0x0c0d0e0f08090a0b, 0x0405060700010203);
    __m256i words = _mm256_loadu2_m128i((const __m128i *)pair[1] + i, (const __m128i *)pair[0] + i);
    return (row)_mm256_shuffle_epi8(words, _mm256_broadcastsi128_si256(reverse));
  }
  if (i < 8) {
    /* The last word needs the first, and gets it afterwards. */
    row x = w[i - 4] ^ TWO_WORDS_ON(w[i - 4], w[i - 3]) ^ w[i - 2] ^
            (row)_mm256_srli_si256((__m256i)w[i - 1], 4);
    row first = (row)_mm256_slli_si256((__m256i)x, 12);
    return HG_ROTL32(x, 1) ^ HG_ROTL32(first, 2);
  }
  /* The recurrence applied to itself reaches back 6, 16, 28 and 32 words, so past its own row. */
  row x = w[i - 8] ^ w[i - 7] ^ w[i - 4] ^ TWO_WORDS_ON(w[i - 2], w[i - 1]);
  return HG_ROTL32(x, 2);
}

KERNEL_TARGET HG_INLINE void prepare_row(row w[20], uint32_t *w_plus_k, int i,
                                         const uint8_t *const pair[2]) {
  w[i] = schedule_row(w, i, pair);
  _mm256_store_si256((__m256i *)w_plus_k + i, (__m256i)(w[i] + SHA1_K[i / 5]));
  THROUGH_MEMORY(w_plus_k + PLACE(4 * i), 8);
}

/* With `prepares`, stores the pair's schedule as it goes. */
KERNEL_TARGET HG_INLINE void run_steps(uint32_t h[5], uint32_t *w_plus_k, bool prepares,
                                       const uint8_t *const pair[2]) {
  enum { ROWS_AHEAD = 2 }; /* from four on, GCC's code is a fifth slower */
  row w[20];
  uint32_t v[5] = {h[0], h[1], h[2], h[3], h[4]};
  HG_UNROLL
  for (int t = -4 * ROWS_AHEAD; t < 80; t++) {
    if (prepares && t % 4 == 0 && t / 4 + ROWS_AHEAD < 20)
      prepare_row(w, w_plus_k, t / 4 + ROWS_AHEAD, pair);
    if (t >= 0)
      step(v, t, w_plus_k[PLACE(t)]);
  }
  add_state(h, v);
}

KERNEL_TARGET void hg_sha1_avx2(void *words, const uint8_t *in, size_t blocks,
                                size_t block_length) {
  _Alignas(32) uint32_t w_plus_k[PLACE(80)];
  uint32_t h[5];
  memcpy(h, words, sizeof h);
  for (size_t done = 0; done < blocks; done += 2) {
    bool has_second = done + 1 < blocks;
    const uint8_t *const pair[2] = {in + done * block_length,
                                    in + (done + has_second) * block_length};
    run_steps(h, w_plus_k, true, pair);
    if (has_second)
      run_steps(h, w_plus_k + 4, false, pair);
  }
  memcpy(words, h, sizeof h);
}
#endif
