/* Assembly for arm64. R is the register prefix: w for 32 bits, x for 64. */
#ifndef HAGANE_INTOPS_IMPL_INLINE_ASM_ARM64_H
#define HAGANE_INTOPS_IMPL_INLINE_ASM_ARM64_H

#include "../derive.h"

/* After a subtraction the carry flag means "no borrow". The conditions say "does not fit". */
#define HGI_DEFINE_ARM64_ADD_SUB(T, word, R, add_condition, sub_condition)                        \
  HGI_INLINE hagane_##T##_carried hgi_inline_asm_##T##_carrying_add(word a, word b, bool carry) { \
    uint32_t flag = carry;                                                                        \
    __asm__("cmp %w[flag], #1\n\t"                                                                \
            "adcs %" #R "[a], %" #R "[a], %" #R "[b]\n\t"                                         \
            "cset %w[flag], " #add_condition                                                      \
            : [a] "+r"(a), [flag] "+r"(flag)                                                      \
            : [b] "r"(b)                                                                          \
            : "cc");                                                                              \
    hagane_##T##_carried out = {a, flag != 0};                                                    \
    return out;                                                                                   \
  }                                                                                               \
  HGI_INLINE hagane_##T##_borrowed hgi_inline_asm_##T##_borrowing_sub(word a, word b,             \
                                                                      bool borrow) {              \
    uint32_t flag = borrow;                                                                       \
    __asm__("cmp wzr, %w[flag]\n\t"                                                               \
            "sbcs %" #R "[a], %" #R "[a], %" #R "[b]\n\t"                                         \
            "cset %w[flag], " #sub_condition                                                      \
            : [a] "+r"(a), [flag] "+r"(flag)                                                      \
            : [b] "r"(b)                                                                          \
            : "cc");                                                                              \
    hagane_##T##_borrowed out = {a, flag != 0};                                                   \
    return out;                                                                                   \
  }                                                                                               \
  HGI_DEFINE_FLAGS(HGI_INLINE, inline_asm, T, word)

/* `limit` is an expression in a, which takes the result's place if `condition` holds. */
#define HGI_DEFINE_ARM64_SATURATING(T, word, R, operation, condition, limit)        \
  HGI_INLINE word hgi_inline_asm_##T##_saturating_##operation(word a, word b) {     \
    word out;                                                                       \
    __asm__(#operation "s %" #R "[out], %" #R "[a], %" #R "[b]\n\t"                 \
                       "csel %" #R "[out], %" #R "[end], %" #R "[out], " #condition \
            : [out] "=&r"(out)                                                      \
            : [a] "r"(a), [b] "r"(b), [end] "r"((word)(limit))                      \
            : "cc");                                                                \
    return out;                                                                     \
  }

#define HGI_DEFINE_ARM64(W, R)                                                      \
  HGI_DEFINE_ARM64_ADD_SUB(u##W, uint##W##_t, R, cs, cc)                            \
  HGI_DEFINE_ARM64_ADD_SUB(i##W, int##W##_t, R, vs, vs)                             \
  HGI_DEFINE_ARM64_SATURATING(u##W, uint##W##_t, R, add, cs, UINT##W##_MAX)         \
  HGI_DEFINE_ARM64_SATURATING(u##W, uint##W##_t, R, sub, cc, 0)                     \
  HGI_DEFINE_ARM64_SATURATING(i##W, int##W##_t, R, add, vs, HGI_SIGNED_LIMIT(W, a)) \
  HGI_DEFINE_ARM64_SATURATING(i##W, int##W##_t, R, sub, vs, HGI_SIGNED_LIMIT(W, a))

#define HGI_HAS_inline_asm_u32_carrying_add HGI_YES
#define HGI_HAS_inline_asm_u64_carrying_add HGI_YES
#define HGI_HAS_inline_asm_i32_carrying_add HGI_YES
#define HGI_HAS_inline_asm_i64_carrying_add HGI_YES
#define HGI_HAS_inline_asm_u32_borrowing_sub HGI_YES
#define HGI_HAS_inline_asm_u64_borrowing_sub HGI_YES
#define HGI_HAS_inline_asm_i32_borrowing_sub HGI_YES
#define HGI_HAS_inline_asm_i64_borrowing_sub HGI_YES
#define HGI_HAS_inline_asm_u32_carry HGI_YES
#define HGI_HAS_inline_asm_u64_carry HGI_YES
#define HGI_HAS_inline_asm_i32_carry HGI_YES
#define HGI_HAS_inline_asm_i64_carry HGI_YES
#define HGI_HAS_inline_asm_u32_borrow HGI_YES
#define HGI_HAS_inline_asm_u64_borrow HGI_YES
#define HGI_HAS_inline_asm_i32_borrow HGI_YES
#define HGI_HAS_inline_asm_i64_borrow HGI_YES
#define HGI_HAS_inline_asm_u32_saturating_add HGI_YES
#define HGI_HAS_inline_asm_u64_saturating_add HGI_YES
#define HGI_HAS_inline_asm_i32_saturating_add HGI_YES
#define HGI_HAS_inline_asm_i64_saturating_add HGI_YES
#define HGI_HAS_inline_asm_u32_saturating_sub HGI_YES
#define HGI_HAS_inline_asm_u64_saturating_sub HGI_YES
#define HGI_HAS_inline_asm_i32_saturating_sub HGI_YES
#define HGI_HAS_inline_asm_i64_saturating_sub HGI_YES
HGI_DEFINE_ARM64(32, w)
HGI_DEFINE_ARM64(64, x)

#define HGI_HAS_inline_asm_u64_widening_mul HGI_YES
#define HGI_HAS_inline_asm_i64_widening_mul HGI_YES
#define HGI_HAS_inline_asm_u64_widening_mul_add HGI_YES
#define HGI_HAS_inline_asm_u64_widening_mul_add2 HGI_YES

HGI_INLINE hagane_u64_wide hgi_inline_asm_u64_widening_mul(uint64_t a, uint64_t b) {
  hagane_u64_wide out = {0, a * b};
  __asm__("umulh %[hi], %[a], %[b]" : [hi] "=r"(out.hi) : [a] "r"(a), [b] "r"(b));
  return out;
}

HGI_INLINE hagane_i64_wide hgi_inline_asm_i64_widening_mul(int64_t a, int64_t b) {
  hagane_i64_wide out = {0, (uint64_t)a * (uint64_t)b};
  __asm__("smulh %[hi], %[a], %[b]" : [hi] "=r"(out.hi) : [a] "r"(a), [b] "r"(b));
  return out;
}

HGI_INLINE hagane_u64_wide hgi_inline_asm_add_word(hagane_u64_wide x, uint64_t word) {
  __asm__("adds %[lo], %[lo], %[word]\n\t"
          "cinc %[hi], %[hi], cs"
          : [lo] "+r"(x.lo), [hi] "+r"(x.hi)
          : [word] "r"(word)
          : "cc");
  return x;
}

HGI_DEFINE_MUL_ADD(inline_asm)

#endif
