/* A 128-bit accumulator, for sums of products as in radix-2^51 field arithmetic. It is the
 * compiler's own integer where the inline C tier exists, and two words elsewhere. Sums wrap. */
#ifndef HAGANE_INTOPS_U128_H
#define HAGANE_INTOPS_U128_H

#include "add.h"
#include "mul.h"

/* Use it through the functions only: the members differ between builds. */
typedef struct {
#if HGI_INT128
  hgi_uint128 hgi_value;
#else
  uint64_t hgi_hi, hgi_lo;
#endif
} hagane_u128;

/* hi * 2^64 + lo. */
HGI_INLINE hagane_u128 hagane_u128_from(uint64_t hi, uint64_t lo) {
#if HGI_INT128
  hagane_u128 out = {(hgi_uint128)hi << 64 | lo};
#else
  hagane_u128 out = {hi, lo};
#endif
  return out;
}

/* The low 64 bits. */
HGI_INLINE uint64_t hagane_u128_lo(hagane_u128 x) {
#if HGI_INT128
  return (uint64_t)x.hgi_value;
#else
  return x.hgi_lo;
#endif
}

/* The high 64 bits. */
HGI_INLINE uint64_t hagane_u128_hi(hagane_u128 x) {
#if HGI_INT128
  return (uint64_t)(x.hgi_value >> 64);
#else
  return x.hgi_hi;
#endif
}

/* a * b. */
HGI_INLINE hagane_u128 hagane_u128_mul(uint64_t a, uint64_t b) {
#if HGI_INT128
  hagane_u128 out = {(hgi_uint128)a * b};
  return out;
#else
  hagane_u64_wide product = hagane_u64_widening_mul(a, b);
  return hagane_u128_from(product.hi, product.lo);
#endif
}

/* x + y. */
HGI_INLINE hagane_u128 hagane_u128_add(hagane_u128 x, hagane_u128 y) {
#if HGI_INT128
  x.hgi_value += y.hgi_value;
  return x;
#else
  hagane_u64_carried low = hagane_u64_carrying_add(x.hgi_lo, y.hgi_lo, false);
  return hagane_u128_from(hagane_u64_carrying_add(x.hgi_hi, y.hgi_hi, low.carry).result,
                          low.result);
#endif
}

/* x + a. */
HGI_INLINE hagane_u128 hagane_u128_add_u64(hagane_u128 x, uint64_t a) {
  return hagane_u128_add(x, hagane_u128_from(0, a));
}

/* x + a * b. */
HGI_INLINE hagane_u128 hagane_u128_mul_add(hagane_u128 x, uint64_t a, uint64_t b) {
  return hagane_u128_add(x, hagane_u128_mul(a, b));
}

/* x >> (count mod 128). The count must be public: a 32-bit processor may branch on it. */
HGI_INLINE hagane_u128 hagane_u128_shr(hagane_u128 x, unsigned count) {
#if HGI_INT128
  x.hgi_value >>= count & 127;
  return x;
#else
  unsigned bits = count & 63;
  if (count & 64)
    return hagane_u128_from(0, x.hgi_hi >> bits);
  return hagane_u128_from(x.hgi_hi >> bits, x.hgi_hi << 1 << (63 - bits) | x.hgi_lo >> bits);
#endif
}

#endif
