/* The inline C tier: 64-bit operations through the compiler's 128-bit integers. */
#ifndef HAGANE_INTOPS_IMPL_INLINE_C_H
#define HAGANE_INTOPS_IMPL_INLINE_C_H

#include "derive.h"

#if HGI_INT128

__extension__ typedef unsigned __int128 hgi_uint128;
__extension__ typedef __int128 hgi_int128;

#define HGI_HAS_inline_c_u64_carrying_add HGI_YES
#define HGI_HAS_inline_c_u64_borrowing_sub HGI_YES

HGI_INLINE hagane_u64_carried hgi_inline_c_u64_carrying_add(uint64_t a, uint64_t b, bool carry) {
  hgi_uint128 sum = (hgi_uint128)a + b + carry;
  hagane_u64_carried out = {(uint64_t)sum, ((uint64_t)(sum >> 64) & 1) != 0};
  return out;
}

HGI_INLINE hagane_u64_borrowed hgi_inline_c_u64_borrowing_sub(uint64_t a, uint64_t b, bool borrow) {
  hgi_uint128 difference = (hgi_uint128)a - b - borrow;
  hagane_u64_borrowed out = {(uint64_t)difference, ((uint64_t)(difference >> 64) & 1) != 0};
  return out;
}

#define HGI_HAS_inline_c_u64_widening_mul HGI_YES
#define HGI_HAS_inline_c_i64_widening_mul HGI_YES
#define HGI_HAS_inline_c_u64_widening_mul_add HGI_YES
#define HGI_HAS_inline_c_u64_widening_mul_add2 HGI_YES

HGI_INLINE hagane_u64_wide hgi_inline_c_u64_widening_mul(uint64_t a, uint64_t b) {
  hgi_uint128 product = (hgi_uint128)a * b;
  hagane_u64_wide out = {(uint64_t)(product >> 64), (uint64_t)product};
  return out;
}

/* This compiles to an add with carry. GCC would widen the word to 128 bits through the stack. */
HGI_INLINE hagane_u64_wide hgi_inline_c_add_word(hagane_u64_wide x, uint64_t word) {
  x.lo += word;
  x.hi += x.lo < word;
  return x;
}

HGI_DEFINE_MUL_ADD(inline_c)

HGI_INLINE hagane_i64_wide hgi_inline_c_i64_widening_mul(int64_t a, int64_t b) {
  hgi_uint128 product = (hgi_uint128)((hgi_int128)a * b);
  hagane_i64_wide out = {(int64_t)(product >> 64), (uint64_t)product};
  return out;
}

/* The division calls __udivti3, which Microsoft's runtime lacks. */
#if !defined(_MSC_VER)
#define HGI_HAS_inline_c_u64_narrowing_div HGI_YES

HGI_INLINE hagane_u64_divided hgi_inline_c_u64_narrowing_div(uint64_t hi, uint64_t lo,
                                                             uint64_t divisor) {
  hagane_u64_divided out = {UINT64_MAX, UINT64_MAX};
  if (hi < divisor) {
    out.quotient = (uint64_t)(((hgi_uint128)hi << 64 | lo) / divisor);
    out.remainder = lo - out.quotient * divisor;
  }
  return out;
}
#endif

#endif

#endif
