/* Words to and from bytes, at any alignment and on a host of either byte order. */
#ifndef HG_WORDS_H
#define HG_WORDS_H

#include <string.h>

#include "config.h"

/* For integers and GNU vectors alike. The count is 1 to width - 1. */
#define HG_ROTR32(x, n) (((x) >> (n)) | ((x) << (32 - (n))))
#define HG_ROTL32(x, n) HG_ROTR32(x, 32 - (n))
#define HG_ROTR64(x, n) (((x) >> (n)) | ((x) << (64 - (n))))

HG_INLINE bool hg_little_endian(void) {
  const uint16_t one = 1;
  return *(const unsigned char *)&one == 1;
}

HG_INLINE uint32_t hg_swap32(uint32_t x) {
  return x << 24 | (x & 0xff00) << 8 | (x >> 8 & 0xff00) | x >> 24;
}

HG_INLINE uint64_t hg_swap64(uint64_t x) {
  return (uint64_t)hg_swap32((uint32_t)x) << 32 | hg_swap32((uint32_t)(x >> 32));
}

/* Defines hg_load32_le, hg_store32_le and their kin. */
#define HG_DEFINE_ACCESS(bits, order, is_host_order)                        \
  HG_INLINE uint##bits##_t hg_load##bits##_##order(const uint8_t *in) {     \
    uint##bits##_t x;                                                       \
    memcpy(&x, in, sizeof x);                                               \
    return (is_host_order) ? x : hg_swap##bits(x);                          \
  }                                                                         \
  HG_INLINE void hg_store##bits##_##order(uint8_t *out, uint##bits##_t x) { \
    x = (is_host_order) ? x : hg_swap##bits(x);                             \
    memcpy(out, &x, sizeof x);                                              \
  }

HG_DEFINE_ACCESS(32, le, hg_little_endian())
HG_DEFINE_ACCESS(64, le, hg_little_endian())
HG_DEFINE_ACCESS(32, be, !hg_little_endian())
HG_DEFINE_ACCESS(64, be, !hg_little_endian())

#undef HG_DEFINE_ACCESS

#endif
