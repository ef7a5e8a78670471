/* Multiplication with addends. The results always fit. */
#ifndef HAGANE_INTOPS_MULADD_H
#define HAGANE_INTOPS_MULADD_H

#include "dispatch.h"

/* a * b + c as two words. */
#define HGI_ORDER_u32_widening_mul_add pure
#define HGI_ORDER_u64_widening_mul_add inline_c, intrinsics, inline_asm, pure

HGI_CONSTEXPR hagane_u32_wide hagane_u32_widening_mul_add(uint32_t a, uint32_t b, uint32_t c) {
  return HGI_DISPATCH(u32_widening_mul_add, (a, b, c));
}
HGI_CONSTEXPR hagane_u64_wide hagane_u64_widening_mul_add(uint64_t a, uint64_t b, uint64_t c) {
  return HGI_DISPATCH(u64_widening_mul_add, (a, b, c));
}

/* a * b + c + d as two words. */
#define HGI_ORDER_u32_widening_mul_add2 pure
#define HGI_ORDER_u64_widening_mul_add2 inline_c, intrinsics, inline_asm, pure

HGI_CONSTEXPR hagane_u32_wide hagane_u32_widening_mul_add2(uint32_t a, uint32_t b, uint32_t c,
                                                           uint32_t d) {
  return HGI_DISPATCH(u32_widening_mul_add2, (a, b, c, d));
}
HGI_CONSTEXPR hagane_u64_wide hagane_u64_widening_mul_add2(uint64_t a, uint64_t b, uint64_t c,
                                                           uint64_t d) {
  return HGI_DISPATCH(u64_widening_mul_add2, (a, b, c, d));
}

#endif
