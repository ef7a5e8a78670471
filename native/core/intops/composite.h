/* Steps of long multiplication, built on the other families. */
#ifndef HAGANE_INTOPS_COMPOSITE_H
#define HAGANE_INTOPS_COMPOSITE_H

#include "add.h"
#include "mul.h"
#include "muladd.h"

HGI_DEFINE_COMPOSITE(hgi_composed, hagane, 32)
HGI_DEFINE_COMPOSITE(hgi_composed, hagane, 64)
#define HGI_HAS_composed_u32_mul_double_add2 HGI_YES
#define HGI_HAS_composed_u64_mul_double_add2 HGI_YES
#define HGI_HAS_composed_u32_mul_acc HGI_YES
#define HGI_HAS_composed_u64_mul_acc HGI_YES

/* 2 * a * b + c + (d_hi, d_lo) as three words, the top one 0, 1 or 2. */
#define HGI_ORDER_u32_mul_double_add2 composed
#define HGI_ORDER_u64_mul_double_add2 composed

HGI_CONSTEXPR hagane_u32_triple hagane_u32_mul_double_add2(uint32_t a, uint32_t b, uint32_t c,
                                                           uint32_t d_hi, uint32_t d_lo) {
  return HGI_DISPATCH(u32_mul_double_add2, (a, b, c, d_hi, d_lo));
}
HGI_CONSTEXPR hagane_u64_triple hagane_u64_mul_double_add2(uint64_t a, uint64_t b, uint64_t c,
                                                           uint64_t d_hi, uint64_t d_lo) {
  return HGI_DISPATCH(u64_mul_double_add2, (a, b, c, d_hi, d_lo));
}

/* (hi, mid, lo) + a * b, wrapped to three words: one step of a Comba column. */
#define HGI_ORDER_u32_mul_acc composed
#define HGI_ORDER_u64_mul_acc inline_asm, composed

HGI_CONSTEXPR hagane_u32_triple hagane_u32_mul_acc(uint32_t hi, uint32_t mid, uint32_t lo,
                                                   uint32_t a, uint32_t b) {
  return HGI_DISPATCH(u32_mul_acc, (hi, mid, lo, a, b));
}
HGI_CONSTEXPR hagane_u64_triple hagane_u64_mul_acc(uint64_t hi, uint64_t mid, uint64_t lo,
                                                   uint64_t a, uint64_t b) {
  return HGI_DISPATCH(u64_mul_acc, (hi, mid, lo, a, b));
}

#endif
