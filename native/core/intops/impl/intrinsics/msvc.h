/* Products and quotients through MSVC's intrinsics, on x86-64 and arm64. */
#ifndef HAGANE_INTOPS_IMPL_INTRINSICS_MSVC_H
#define HAGANE_INTOPS_IMPL_INTRINSICS_MSVC_H

#include <intrin.h>

#include "../pure.h"

#define HGI_HAS_intrinsics_u64_widening_mul HGI_YES
#define HGI_HAS_intrinsics_i64_widening_mul HGI_YES
#define HGI_HAS_intrinsics_u64_widening_mul_add HGI_YES
#define HGI_HAS_intrinsics_u64_widening_mul_add2 HGI_YES

HGI_INLINE hagane_u64_wide hgi_intrinsics_u64_widening_mul(uint64_t a, uint64_t b) {
#if HGI_X86_64
  unsigned long long hi, lo = _umul128(a, b, &hi);
#else
  unsigned long long hi = __umulh(a, b), lo = a * b;
#endif
  hagane_u64_wide out = {hi, lo};
  return out;
}

HGI_INLINE hagane_i64_wide hgi_intrinsics_i64_widening_mul(int64_t a, int64_t b) {
  hagane_i64_wide out = {__mulh(a, b), (uint64_t)a * (uint64_t)b};
  return out;
}

HGI_INLINE hagane_u64_wide hgi_intrinsics_add_word(hagane_u64_wide x, uint64_t word) {
#if HGI_X86_64
  hagane_u64_carried low = hgi_intrinsics_u64_carrying_add(x.lo, word, false);
#else
  hagane_u64_carried low = hgi_pure_u64_carrying_add(x.lo, word, false);
#endif
  hagane_u64_wide out = {x.hi + low.carry, low.result};
  return out;
}

HGI_DEFINE_MUL_ADD(intrinsics)

/* _udiv128 came with Visual Studio 2019. */
#if HGI_X86_64 && _MSC_VER >= 1920
#define HGI_HAS_intrinsics_u64_narrowing_div HGI_YES

HGI_INLINE hagane_u64_divided hgi_intrinsics_u64_narrowing_div(uint64_t hi, uint64_t lo,
                                                               uint64_t divisor) {
  unsigned long long quotient = UINT64_MAX, remainder = UINT64_MAX;
  if (hi < divisor)
    quotient = _udiv128(hi, lo, divisor, &remainder);
  hagane_u64_divided out = {quotient, remainder};
  return out;
}
#endif

#endif
