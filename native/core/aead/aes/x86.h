/* The instructions that vector.h asks for, on x86. The file that includes this defines
 * INTRINSIC(name): _mm_name at the vector's width. */

typedef __m128i lane;

#define KEY_LAG 0
#define AES_ROUND INTRINSIC(aesenc_epi128)
#define AES_LAST_ROUND(x, lagging_key, key) \
  ((void)(lagging_key), INTRINSIC(aesenclast_epi128)(x, key))
#define CLMUL INTRINSIC(clmulepi64_epi128)
#define ADD32 INTRINSIC(add_epi32)
#define SHUFFLE_BYTES INTRINSIC(shuffle_epi8)
#define SWAP_HALVES(x) INTRINSIC(shuffle_epi32)(x, 0x4e)

#define LANE_OF(low, high) _mm_set_epi64x((long long)(high), (long long)(low))
#define LANE_REPEAT32 _mm_set1_epi32
#define LANE_ADD32 _mm_add_epi32
#define LANE_SHUFFLE_BYTES _mm_shuffle_epi8
#define LANE_SHIFT_BYTES _mm_slli_si128
#define LANE_LAST_ROUND _mm_aesenclast_si128

HELPER lane load_block(const void *in) {
  return _mm_loadu_si128((const __m128i *)in);
}

HELPER void store_block(void *out, lane block) {
  _mm_storeu_si128((__m128i *)out, block);
}
