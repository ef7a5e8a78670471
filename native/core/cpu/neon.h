/* What the ARM kernels share: the targets of the extensions, and moves within a vector. */
#ifndef HG_CPU_NEON_H
#define HG_CPU_NEON_H

#include <arm_neon.h>

#include "words.h"

/* For HG_TARGET. HG_ARM_SHA3 covers SHA-512 too. */
#if defined(__clang__)
#define HG_ARM_AES "aes"
#define HG_ARM_SHA "sha2"
#define HG_ARM_SHA3 "sha3"
#else
#define HG_ARM_AES "+crypto"
#define HG_ARM_SHA "+crypto"
/* GCC wants ARMv8.2 named, but inlines nothing into a function whose target is below the file's. */
#if defined(__ARM_FEATURE_DOTPROD) || defined(__ARM_FEATURE_JCVT) || \
    defined(__ARM_FEATURE_FP16_SCALAR_ARITHMETIC)
#define HG_ARM_SHA3 "+sha3"
#else
#define HG_ARM_SHA3 "arch=armv8.2-a+crypto+sha3"
#endif
#endif

HG_INLINE uint32x4_t hg_neon_load32_be(const uint8_t *in) {
  return (uint32x4_t)vrev32q_u8(vld1q_u8(in));
}

HG_INLINE uint64x2_t hg_neon_load64_be(const uint8_t *in) {
  return (uint64x2_t)vrev64q_u8(vld1q_u8(in));
}

/* Whole bytes move in one shuffle, whose control is the byte numbers, rotated. Other counts take a
 * shift and a shift-and-insert, which wants a literal. */
HG_INLINE uint32x4_t hg_neon_rotr32(uint32x4_t x, int count) {
  const uint32x4_t bytes = {0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c};
  switch (count) {
  case 16:
    return (uint32x4_t)vrev32q_u16((uint16x8_t)x);
  case 8:
  case 24:
    return (uint32x4_t)vqtbl1q_u8((uint8x16_t)x, (uint8x16_t)HG_ROTR32(bytes, count));
  case 7:
    return vsriq_n_u32(x << 25, x, 7);
  case 12:
    return vsriq_n_u32(x << 20, x, 12);
  case 20:
    return vsriq_n_u32(x << 12, x, 20);
  case 25:
    return vsriq_n_u32(x << 7, x, 25);
  default:
    return HG_ROTR32(x, count);
  }
}

HG_INLINE uint64x2_t hg_neon_rotr64(uint64x2_t x, int count) {
  const uint64x2_t bytes = {0x0706050403020100, 0x0f0e0d0c0b0a0908};
  if (count == 32)
    return (uint64x2_t)vrev64q_u32((uint32x4_t)x);
  if (count % 8 == 0)
    return (uint64x2_t)vqtbl1q_u8((uint8x16_t)x, (uint8x16_t)HG_ROTR64(bytes, count));
  return count == 63 ? vsriq_n_u64(x + x, x, 63) : HG_ROTR64(x, count);
}

#endif
