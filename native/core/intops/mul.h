/* Multiplication. */
#ifndef HAGANE_INTOPS_MUL_H
#define HAGANE_INTOPS_MUL_H

#include "dispatch.h"

/* a * b as two words. */
#define HGI_ORDER_u32_widening_mul pure
#define HGI_ORDER_u64_widening_mul inline_c, intrinsics, inline_asm, pure
#define HGI_ORDER_i32_widening_mul pure
#define HGI_ORDER_i64_widening_mul inline_c, intrinsics, inline_asm, pure

HGI_CONSTEXPR hagane_u32_wide hagane_u32_widening_mul(uint32_t a, uint32_t b) {
  return HGI_DISPATCH(u32_widening_mul, (a, b));
}
HGI_CONSTEXPR hagane_u64_wide hagane_u64_widening_mul(uint64_t a, uint64_t b) {
  return HGI_DISPATCH(u64_widening_mul, (a, b));
}
HGI_CONSTEXPR hagane_i32_wide hagane_i32_widening_mul(int32_t a, int32_t b) {
  return HGI_DISPATCH(i32_widening_mul, (a, b));
}
HGI_CONSTEXPR hagane_i64_wide hagane_i64_widening_mul(int64_t a, int64_t b) {
  return HGI_DISPATCH(i64_widening_mul, (a, b));
}

#endif
