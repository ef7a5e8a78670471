/* SHA-256 on the SHA extensions. One message leaves them waiting on their own results, so the
 * lanes kernel interleaves two. */
#include "hash/sha256/kernels.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#include "hash/constants.h"

#define KERNEL_TARGET HG_TARGET("sha,sse4.1")
#define STREAMS 2

/* The state as the instructions want it, first letter highest. */
typedef struct {
  __m128i abef, cdgh;
} packed_state;

KERNEL_TARGET HG_INLINE packed_state pack(__m128i low_words, __m128i high_words) {
  return (packed_state){_mm_shuffle_epi32(_mm_unpacklo_epi64(high_words, low_words), 0xb1),
                        _mm_shuffle_epi32(_mm_unpackhi_epi64(high_words, low_words), 0xb1)};
}

KERNEL_TARGET HG_INLINE void unpack(packed_state s, __m128i *low_words, __m128i *high_words) {
  *low_words = _mm_shuffle_epi32(_mm_unpackhi_epi64(s.abef, s.cdgh), 0xb1);
  *high_words = _mm_shuffle_epi32(_mm_unpacklo_epi64(s.abef, s.cdgh), 0xb1);
}

KERNEL_TARGET HG_INLINE __m128i reverse_words(__m128i x) {
  return _mm_shuffle_epi8(x, _mm_set_epi64x(0x0c0d0e0f08090a0b, 0x0405060700010203));
}

/* W + K for rounds 4i to 4i + 3, with `w` holding the 16 words of the schedule before them. */
KERNEL_TARGET HG_INLINE __m128i schedule_four(__m128i w[4], const uint8_t *block, int i) {
  if (i < 4) {
    w[i] = reverse_words(_mm_loadu_si128((const __m128i *)block + i));
  } else {
    __m128i minus7 = _mm_alignr_epi8(w[(i + 3) % 4], w[(i + 2) % 4], 4);
    __m128i partial = _mm_add_epi32(_mm_sha256msg1_epu32(w[i % 4], w[(i + 1) % 4]), minus7);
    w[i % 4] = _mm_sha256msg2_epu32(partial, w[(i + 3) % 4]);
  }
  return _mm_add_epi32(w[i % 4], _mm_loadu_si128((const __m128i *)SHA256_K + i));
}

KERNEL_TARGET HG_INLINE void four_rounds(packed_state *s, __m128i w_plus_k) {
  s->cdgh = _mm_sha256rnds2_epu32(s->cdgh, s->abef, w_plus_k);
  s->abef = _mm_sha256rnds2_epu32(s->abef, s->cdgh, _mm_shuffle_epi32(w_plus_k, 0x0e));
}

KERNEL_TARGET HG_INLINE packed_state add_states(packed_state x, packed_state y) {
  return (packed_state){_mm_add_epi32(x.abef, y.abef), _mm_add_epi32(x.cdgh, y.cdgh)};
}

KERNEL_TARGET HG_INLINE void absorb_streams(packed_state states[], const uint8_t *const in[],
                                            int streams, size_t blocks) {
  for (size_t offset = 0; blocks > 0; blocks--, offset += 64) {
    packed_state v[STREAMS];
    __m128i w[STREAMS][4];
    for (int s = 0; s < streams; s++)
      v[s] = states[s];
    HG_UNROLL
    for (int i = 0; i < 16; i++) {
      four_rounds(&v[0], schedule_four(w[0], in[0] + offset, i));
      if (streams == 2)
        four_rounds(&v[1], schedule_four(w[1], in[1] + offset, i));
    }
    for (int s = 0; s < streams; s++)
      states[s] = add_states(states[s], v[s]);
  }
}

KERNEL_TARGET void hg_sha256_sha_ni(void *words, const uint8_t *in, size_t blocks,
                                    size_t block_length) {
  (void)block_length;
  __m128i *h = words, low = _mm_loadu_si128(h), high = _mm_loadu_si128(h + 1);
  packed_state state = pack(low, high);
  absorb_streams(&state, &in, 1, blocks);
  unpack(state, &low, &high);
  _mm_storeu_si128(h, low);
  _mm_storeu_si128(h + 1, high);
}

/* Between the lanes' layout, where the two messages' words alternate, and theirs. */
KERNEL_TARGET HG_INLINE void separate(const __m128i mixed[4], __m128i apart[STREAMS][2]) {
  for (int half = 0; half < 2; half++) {
    __m128 x = _mm_castsi128_ps(mixed[2 * half]), y = _mm_castsi128_ps(mixed[2 * half + 1]);
    apart[0][half] = _mm_castps_si128(_mm_shuffle_ps(x, y, 0x88));
    apart[1][half] = _mm_castps_si128(_mm_shuffle_ps(x, y, 0xdd));
  }
}

KERNEL_TARGET HG_INLINE void interleave(__m128i mixed[4], const __m128i first[2],
                                        const __m128i second[2]) {
  for (int half = 0; half < 2; half++) {
    mixed[2 * half] = _mm_unpacklo_epi32(first[half], second[half]);
    mixed[2 * half + 1] = _mm_unpackhi_epi32(first[half], second[half]);
  }
}

KERNEL_TARGET static void start_lanes(void *words, const void *one_state) {
  __m128i h[2];
  memcpy(h, one_state, sizeof h);
  interleave(words, h, h);
}

KERNEL_TARGET static void absorb_lanes(void *words, const uint8_t *const in[], size_t blocks,
                                       size_t block_length) {
  (void)block_length;
  __m128i h[STREAMS][2];
  separate(words, h);
  packed_state states[STREAMS] = {pack(h[0][0], h[0][1]), pack(h[1][0], h[1][1])};
  absorb_streams(states, in, STREAMS, blocks);
  for (int s = 0; s < STREAMS; s++)
    unpack(states[s], &h[s][0], &h[s][1]);
  interleave(words, h[0], h[1]);
}

/* The length is 28 or 32, so the last 16 bytes overlap the first or follow them. */
KERNEL_TARGET HG_INLINE void store_digest(uint8_t *out, size_t length, const __m128i h[2]) {
  __m128i last = length == 32 ? h[1] : _mm_alignr_epi8(h[1], h[0], 12);
  _mm_storeu_si128((__m128i *)out, reverse_words(h[0]));
  _mm_storeu_si128((__m128i *)(out + length - 16), reverse_words(last));
}

KERNEL_TARGET static void output_lanes(const void *words, uint8_t *out, size_t length) {
  __m128i h[STREAMS][2];
  separate(words, h);
  for (size_t s = 0; s < STREAMS; s++)
    store_digest(out + s * length, length, h[s]);
}

/* The padding's schedule is made once. */
KERNEL_TARGET static size_t hash_whole_blocks(const void *one_state, const uint8_t *padding,
                                              const hg_batch *batch) {
  __m128i h[2], w[4], padding_schedule[16];
  HG_UNROLL
  for (int i = 0; i < 16; i++)
    padding_schedule[i] = schedule_four(w, padding, i);
  memcpy(h, one_state, sizeof h);
  const packed_state start = pack(h[0], h[1]);
  const hg_batch items = *batch;
  size_t done = 0;
  for (; items.count - done >= STREAMS; done += STREAMS) {
    const uint8_t *first = items.packed + done * items.item_length;
    const uint8_t *const in[STREAMS] = {first, first + items.item_length};
    packed_state states[STREAMS] = {start, start};
    absorb_streams(states, in, STREAMS, items.item_length / 64);
    packed_state v[STREAMS] = {states[0], states[1]};
    HG_UNROLL
    for (int i = 0; i < 16 * STREAMS; i++)
      four_rounds(&v[i % STREAMS], padding_schedule[i / STREAMS]);
    HG_UNROLL
    for (size_t s = 0; s < STREAMS; s++) {
      unpack(add_states(states[s], v[s]), &h[0], &h[1]);
      store_digest(items.out + (done + s) * items.output_length, items.output_length, h);
    }
  }
  return done;
}

const hg_lanes hg_sha256_lanes_sha_ni = {
    STREAMS, 2, start_lanes, absorb_lanes, output_lanes, hash_whole_blocks};
#endif
