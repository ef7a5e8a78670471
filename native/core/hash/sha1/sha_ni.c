#include "hash/sha1/kernels.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define KERNEL_TARGET HG_TARGET("sha,sse4.1")

/* The instruction wants its round as a literal. */
KERNEL_TARGET HG_INLINE __m128i four_steps(__m128i abcd, __m128i e_plus_w, int round) {
  switch (round) {
  case 0:
    return _mm_sha1rnds4_epu32(abcd, e_plus_w, 0);
  case 1:
    return _mm_sha1rnds4_epu32(abcd, e_plus_w, 1);
  case 2:
    return _mm_sha1rnds4_epu32(abcd, e_plus_w, 2);
  default:
    return _mm_sha1rnds4_epu32(abcd, e_plus_w, 3);
  }
}

KERNEL_TARGET void hg_sha1_sha_ni(void *words, const uint8_t *in, size_t blocks,
                                  size_t block_length) {
  const __m128i reverse = _mm_set_epi64x(0x0001020304050607, 0x08090a0b0c0d0e0f);
  uint32_t *h = words;
  /* The instructions keep the first word in the highest position. */
  __m128i abcd = _mm_shuffle_epi32(_mm_loadu_si128(words), 0x1b);
  __m128i e = _mm_set_epi32((int)h[4], 0, 0, 0);

  for (; blocks > 0; blocks--, in += block_length) {
    __m128i w[4], start = abcd, previous = abcd;
    HG_UNROLL
    for (int i = 0; i < 20; i++) {
      if (i < 4) {
        w[i] = _mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)in + i), reverse);
      } else {
        __m128i partial = _mm_sha1msg1_epu32(w[i % 4], w[(i + 1) % 4]) ^ w[(i + 2) % 4];
        w[i % 4] = _mm_sha1msg2_epu32(partial, w[(i + 3) % 4]);
      }
      __m128i e_plus_w = i == 0 ? _mm_add_epi32(e, w[0]) : _mm_sha1nexte_epu32(previous, w[i % 4]);
      previous = abcd;
      abcd = four_steps(abcd, e_plus_w, i / 5);
    }
    e = _mm_sha1nexte_epu32(previous, e);
    abcd = _mm_add_epi32(abcd, start);
  }

  _mm_storeu_si128(words, _mm_shuffle_epi32(abcd, 0x1b));
  h[4] = (uint32_t)_mm_extract_epi32(e, 3);
}
#endif
