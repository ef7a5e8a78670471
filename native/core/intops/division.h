/* Division. Its time depends on the operands: keep secrets away from it. */
#ifndef HAGANE_INTOPS_DIVISION_H
#define HAGANE_INTOPS_DIVISION_H

#include "dispatch.h"

/* The two words (hi, lo) over the divisor. The quotient fits only if hi < divisor. Otherwise, a
 * zero divisor included, every bit of both results is set, which no true remainder can be. */
#define HGI_ORDER_u32_narrowing_div pure
#define HGI_ORDER_u64_narrowing_div inline_asm, intrinsics, inline_c, pure

HGI_CONSTEXPR hagane_u32_divided hagane_u32_narrowing_div(uint32_t hi, uint32_t lo,
                                                          uint32_t divisor) {
  return HGI_DISPATCH(u32_narrowing_div, (hi, lo, divisor));
}
HGI_CONSTEXPR hagane_u64_divided hagane_u64_narrowing_div(uint64_t hi, uint64_t lo,
                                                          uint64_t divisor) {
  return HGI_DISPATCH(u64_narrowing_div, (hi, lo, divisor));
}

#endif
