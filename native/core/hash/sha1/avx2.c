/* One message, for processors without the SHA instructions: steps in integer registers (BMI), while
 * the vector unit prepares the schedule ahead of them, four words at a time. */
#include "hash/sha1/kernels.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define KERNEL_TARGET HG_TARGET("avx2,bmi,bmi2")
#include "hash/simd/scalar.h"

#include "hash/sha1/compress.h"

typedef uint32_t row __attribute__((vector_size(16)));

/* The row that starts two words into `low`. */
#define TWO_WORDS_ON(low, high) ((row)_mm_alignr_epi8((__m128i)(high), (__m128i)(low), 8))

/* Words 4 i to 4 i + 3 of the schedule, from the rows before. */
KERNEL_TARGET HG_INLINE row schedule_row(const row w[20], int i, const uint8_t *block) {
  if (i < 4) {
    const __m128i reverse = _mm_set_epi64x(0x0c0d0e0f08090a0b, 0x0405060700010203);
    return (row)_mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)block + i), reverse);
  }
  if (i < 8) {
    /* The last word needs the first, and gets it afterwards. */
    row x = w[i - 4] ^ TWO_WORDS_ON(w[i - 4], w[i - 3]) ^ w[i - 2] ^
            (row)_mm_srli_si128((__m128i)w[i - 1], 4);
    row first = (row)_mm_slli_si128((__m128i)x, 12);
    return HG_ROTL32(x, 1) ^ HG_ROTL32(first, 2);
  }
  /* The recurrence applied to itself reaches back 6, 16, 28 and 32 words, so past its own row. */
  row x = w[i - 8] ^ w[i - 7] ^ w[i - 4] ^ TWO_WORDS_ON(w[i - 2], w[i - 1]);
  return HG_ROTL32(x, 2);
}

KERNEL_TARGET HG_INLINE void prepare_row(row w[20], uint32_t w_plus_k[80], int i,
                                         const uint8_t *block) {
  w[i] = schedule_row(w, i, block);
  _mm_store_si128((__m128i *)w_plus_k + i, (__m128i)(w[i] + SHA1_K[i / 5]));
  THROUGH_MEMORY(w_plus_k + 4 * i, 4);
}

KERNEL_TARGET void hg_sha1_avx2(void *words, const uint8_t *in, size_t blocks,
                                size_t block_length) {
  enum { ROWS_AHEAD = 2 }; /* from four on, GCC's code is a fifth slower */
  _Alignas(16) uint32_t w_plus_k[80];
  uint32_t h[5];
  memcpy(h, words, sizeof h);
  for (; blocks > 0; blocks--, in += block_length) {
    row w[20];
    uint32_t v[5] = {h[0], h[1], h[2], h[3], h[4]};
    HG_UNROLL
    for (int i = 0; i < ROWS_AHEAD; i++)
      prepare_row(w, w_plus_k, i, in);
    HG_UNROLL
    for (int t = 0; t < 80; t++) {
      if (t % 4 == 0 && t / 4 + ROWS_AHEAD < 20)
        prepare_row(w, w_plus_k, t / 4 + ROWS_AHEAD, in);
      step(v, t, w_plus_k[t]);
    }
    add_state(h, v);
  }
  memcpy(words, h, sizeof h);
}
#endif
