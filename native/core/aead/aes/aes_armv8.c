#include "aead/aes/aes.h"

#if HG_ARM64_INTRINSICS
#include "cpu/neon.h"

#define HELPER HG_TARGET(HG_ARM_AES) HG_INLINE
#define KERNEL HG_TARGET(HG_ARM_AES) static
#define LANES 1

typedef uint8x16_t vector, lane;

#define broadcast(block) (block)
#define widen(block) (block)
#define fold(x) (x)
#define lane_numbers() vdupq_n_u8(0)

#define KEY_LAG 1
#define AES_ROUND(x, key) vaesmcq_u8(vaeseq_u8(x, key))
#define AES_LAST_ROUND(x, lagging_key, key) (vaeseq_u8(x, lagging_key) ^ (key))
#define CLMUL carryless_product
#define ADD32(x, y) ((vector)((uint32x4_t)(x) + (uint32x4_t)(y)))
#define SHUFFLE_BYTES vqtbl1q_u8
#define SWAP_HALVES(x) vextq_u8(x, x, 8)

#define LANE_OF(low, high) ((lane)(uint64x2_t){low, high})
#define LANE_REPEAT32(word) ((lane)vdupq_n_u32((uint32_t)(word)))
#define LANE_ADD32 ADD32
#define LANE_SHUFFLE_BYTES SHUFFLE_BYTES
#define LANE_SHIFT_BYTES(x, count) vextq_u8(vdupq_n_u8(0), x, 16 - (count))
#define LANE_LAST_ROUND(x, key) AES_LAST_ROUND(x, vdupq_n_u8(0), key)

HELPER lane load_block(const void *in) {
  return vld1q_u8((const uint8_t *)in);
}

HELPER void store_block(void *out, lane block) {
  vst1q_u8((uint8_t *)out, block);
}

/* PMULL takes the same half of both factors. */
HELPER vector carryless_product(vector x, vector y, int halves) {
  bool x_high = halves & 0x01, y_high = halves & 0x10;
  poly64x2_t a = (poly64x2_t)(x_high == y_high ? x : SWAP_HALVES(x)), b = (poly64x2_t)y;
  return vreinterpretq_u8_p128(y_high ? vmull_high_p64(a, b)
                                      : vmull_p64(vgetq_lane_p64(a, 0), vgetq_lane_p64(b, 0)));
}

#include "aead/aes/unmasked.h"
#include "aead/aes/vector.h"

const hg_aes_kernel hg_aes_armv8 = {"armv8", HG_CPU_AES | HG_CPU_PMULL, expand, ctr, gcm};
#endif
