/* Operations that follow from others, written once for every tier. W is the width, T the type's
 * short name, and `word` its C type. */
#ifndef HAGANE_INTOPS_IMPL_DERIVE_H
#define HAGANE_INTOPS_IMPL_DERIVE_H

#include "../results.h"
#include "../target.h"

/* A zero that the optimiser cannot see through. The load is off the operands' critical path. */
HGI_INLINE uint32_t hgi_hidden_zero(void) {
  static const volatile uint32_t zero = 0;
  return zero;
}

#if defined(HGI_AT_COMPILE_TIME)
#define HGI_HIDDEN_ZERO (HGI_AT_COMPILE_TIME ? 0 : hgi_hidden_zero())
#else
#define HGI_HIDDEN_ZERO hgi_hidden_zero()
#endif

/* All ones if the flag is set. In a loop, Clang turns a mask that it recognises into a branch. */
#define HGI_MASK(W, flag) ((uint##W##_t)0 - (uint##W##_t)((flag) ^ HGI_HIDDEN_ZERO))

/* The limit that a + b or a - b can pass: the one on a's side of zero. */
#define HGI_SIGNED_LIMIT(W, a) (((uint##W##_t)(a) >> (W - 1)) + INT##W##_MAX)

/* Defines a tier's saturating operations from its overflowing ones. */
#define HGI_DEFINE_SATURATING(specifiers, tier, W)                                            \
  specifiers uint##W##_t hgi_##tier##_u##W##_saturating_add(uint##W##_t a, uint##W##_t b) {   \
    hagane_u##W##_overflowed sum = hgi_##tier##_u##W##_overflowing_add(a, b);                 \
    return sum.result | HGI_MASK(W, sum.overflow);                                            \
  }                                                                                           \
  specifiers uint##W##_t hgi_##tier##_u##W##_saturating_sub(uint##W##_t a, uint##W##_t b) {   \
    hagane_u##W##_overflowed difference = hgi_##tier##_u##W##_overflowing_sub(a, b);          \
    return difference.result & ~HGI_MASK(W, difference.overflow);                             \
  }                                                                                           \
  specifiers int##W##_t hgi_##tier##_i##W##_clamp(int##W##_t a, hagane_i##W##_overflowed x) { \
    uint##W##_t limit = HGI_SIGNED_LIMIT(W, a);                                               \
    uint##W##_t wrapped = (uint##W##_t)x.result;                                              \
    return (int##W##_t)(wrapped ^ ((wrapped ^ limit) & HGI_MASK(W, x.overflow)));             \
  }                                                                                           \
  specifiers int##W##_t hgi_##tier##_i##W##_saturating_add(int##W##_t a, int##W##_t b) {      \
    return hgi_##tier##_i##W##_clamp(a, hgi_##tier##_i##W##_overflowing_add(a, b));           \
  }                                                                                           \
  specifiers int##W##_t hgi_##tier##_i##W##_saturating_sub(int##W##_t a, int##W##_t b) {      \
    return hgi_##tier##_i##W##_clamp(a, hgi_##tier##_i##W##_overflowing_sub(a, b));           \
  }

/* Defines a tier's carry and borrow from its carrying_add and borrowing_sub. */
#define HGI_DEFINE_FLAGS(specifiers, tier, T, word)                        \
  specifiers bool hgi_##tier##_##T##_carry(word a, word b, bool carry) {   \
    return hgi_##tier##_##T##_carrying_add(a, b, carry).carry;             \
  }                                                                        \
  specifiers bool hgi_##tier##_##T##_borrow(word a, word b, bool borrow) { \
    return hgi_##tier##_##T##_borrowing_sub(a, b, borrow).borrow;          \
  }

/* Defines the composite family under one prefix from the operations under another. */
#define HGI_DEFINE_COMPOSITE(prefix, base, W)                                            \
  HGI_CONSTEXPR hagane_u##W##_triple prefix##_u##W##_add_wide(                           \
      uint##W##_t hi, uint##W##_t mid, uint##W##_t lo, hagane_u##W##_wide x) {           \
    hagane_u##W##_carried low = base##_u##W##_carrying_add(lo, x.lo, false);             \
    hagane_u##W##_carried middle = base##_u##W##_carrying_add(mid, x.hi, low.carry);     \
    hagane_u##W##_triple out = {base##_u##W##_carrying_add(hi, 0, middle.carry).result,  \
                                middle.result, low.result};                              \
    return out;                                                                          \
  }                                                                                      \
  HGI_CONSTEXPR hagane_u##W##_triple prefix##_u##W##_mul_acc(                            \
      uint##W##_t hi, uint##W##_t mid, uint##W##_t lo, uint##W##_t a, uint##W##_t b) {   \
    return prefix##_u##W##_add_wide(hi, mid, lo, base##_u##W##_widening_mul(a, b));      \
  }                                                                                      \
  HGI_CONSTEXPR hagane_u##W##_triple prefix##_u##W##_mul_double_add2(                    \
      uint##W##_t a, uint##W##_t b, uint##W##_t c, uint##W##_t d_hi, uint##W##_t d_lo) { \
    hagane_u##W##_triple sum = prefix##_u##W##_mul_acc(0, d_hi, d_lo, a, b);             \
    return prefix##_u##W##_add_wide(sum.hi, sum.mid, sum.lo,                             \
                                    base##_u##W##_widening_mul_add(a, b, c));            \
  }

/* Defines a tier's products with addends from its widening_mul and hgi_<tier>_add_word. */
#define HGI_DEFINE_MUL_ADD(tier)                                                          \
  HGI_INLINE hagane_u64_wide hgi_##tier##_u64_widening_mul_add(uint64_t a, uint64_t b,    \
                                                               uint64_t c) {              \
    return hgi_##tier##_add_word(hgi_##tier##_u64_widening_mul(a, b), c);                 \
  }                                                                                       \
  HGI_INLINE hagane_u64_wide hgi_##tier##_u64_widening_mul_add2(uint64_t a, uint64_t b,   \
                                                                uint64_t c, uint64_t d) { \
    return hgi_##tier##_add_word(hgi_##tier##_u64_widening_mul_add(a, b, c), d);          \
  }

#endif
