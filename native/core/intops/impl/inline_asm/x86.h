/* Assembly for i386 and x86-64, in AT&T syntax. */
#ifndef HAGANE_INTOPS_IMPL_INLINE_ASM_X86_H
#define HAGANE_INTOPS_IMPL_INLINE_ASM_X86_H

#include "../derive.h"

/* Adding 255 to a byte that holds 0 or 1 moves it to the carry flag. `condition` names the flag
 * that says "does not fit": c for unsigned types, o for signed ones. */
#define HGI_DEFINE_X86_ADD_SUB(T, word, condition)                                                \
  HGI_INLINE hagane_##T##_carried hgi_inline_asm_##T##_carrying_add(word a, word b, bool carry) { \
    unsigned char in = carry;                                                                     \
    __asm__("addb $255, %[in]; adc %[b], %[a]"                                                    \
            : [a] "+r"(a), [in] "+&q"(in), "=@cc" #condition(carry)                               \
            : [b] "r"(b));                                                                        \
    hagane_##T##_carried out = {a, carry};                                                        \
    return out;                                                                                   \
  }                                                                                               \
  HGI_INLINE hagane_##T##_borrowed hgi_inline_asm_##T##_borrowing_sub(word a, word b,             \
                                                                      bool borrow) {              \
    unsigned char in = borrow;                                                                    \
    __asm__("addb $255, %[in]; sbb %[b], %[a]"                                                    \
            : [a] "+r"(a), [in] "+&q"(in), "=@cc" #condition(borrow)                              \
            : [b] "r"(b));                                                                        \
    hagane_##T##_borrowed out = {a, borrow};                                                      \
    return out;                                                                                   \
  }                                                                                               \
  HGI_DEFINE_FLAGS(HGI_INLINE, inline_asm, T, word)

/* `limit` is an expression in a, which takes the result's place if `condition` holds. */
#define HGI_DEFINE_X86_SATURATING(T, word, operation, condition, limit)         \
  HGI_INLINE word hgi_inline_asm_##T##_saturating_##operation(word a, word b) { \
    word end = (word)(limit);                                                   \
    __asm__(#operation " %[b], %[a]; cmov" #condition " %[end], %[a]"           \
            : [a] "+&r"(a)                                                      \
            : [b] "r"(b), [end] "r"(end)                                        \
            : "cc");                                                            \
    return a;                                                                   \
  }

#define HGI_DEFINE_X86(W)                                                     \
  HGI_DEFINE_X86_ADD_SUB(u##W, uint##W##_t, c)                                \
  HGI_DEFINE_X86_ADD_SUB(i##W, int##W##_t, o)                                 \
  HGI_DEFINE_X86_SATURATING(u##W, uint##W##_t, add, c, UINT##W##_MAX)         \
  HGI_DEFINE_X86_SATURATING(u##W, uint##W##_t, sub, c, 0)                     \
  HGI_DEFINE_X86_SATURATING(i##W, int##W##_t, add, o, HGI_SIGNED_LIMIT(W, a)) \
  HGI_DEFINE_X86_SATURATING(i##W, int##W##_t, sub, o, HGI_SIGNED_LIMIT(W, a))

#define HGI_HAS_inline_asm_u32_carrying_add HGI_YES
#define HGI_HAS_inline_asm_i32_carrying_add HGI_YES
#define HGI_HAS_inline_asm_u32_borrowing_sub HGI_YES
#define HGI_HAS_inline_asm_i32_borrowing_sub HGI_YES
#define HGI_HAS_inline_asm_u32_carry HGI_YES
#define HGI_HAS_inline_asm_i32_carry HGI_YES
#define HGI_HAS_inline_asm_u32_borrow HGI_YES
#define HGI_HAS_inline_asm_i32_borrow HGI_YES
#define HGI_HAS_inline_asm_u32_saturating_add HGI_YES
#define HGI_HAS_inline_asm_i32_saturating_add HGI_YES
#define HGI_HAS_inline_asm_u32_saturating_sub HGI_YES
#define HGI_HAS_inline_asm_i32_saturating_sub HGI_YES
HGI_DEFINE_X86(32)

#if HGI_X86_64

#define HGI_HAS_inline_asm_u64_carrying_add HGI_YES
#define HGI_HAS_inline_asm_i64_carrying_add HGI_YES
#define HGI_HAS_inline_asm_u64_borrowing_sub HGI_YES
#define HGI_HAS_inline_asm_i64_borrowing_sub HGI_YES
#define HGI_HAS_inline_asm_u64_carry HGI_YES
#define HGI_HAS_inline_asm_i64_carry HGI_YES
#define HGI_HAS_inline_asm_u64_borrow HGI_YES
#define HGI_HAS_inline_asm_i64_borrow HGI_YES
#define HGI_HAS_inline_asm_u64_saturating_add HGI_YES
#define HGI_HAS_inline_asm_i64_saturating_add HGI_YES
#define HGI_HAS_inline_asm_u64_saturating_sub HGI_YES
#define HGI_HAS_inline_asm_i64_saturating_sub HGI_YES
HGI_DEFINE_X86(64)

#define HGI_HAS_inline_asm_u64_widening_mul HGI_YES
#define HGI_HAS_inline_asm_i64_widening_mul HGI_YES
#define HGI_HAS_inline_asm_u64_widening_mul_add HGI_YES
#define HGI_HAS_inline_asm_u64_widening_mul_add2 HGI_YES

HGI_INLINE hagane_u64_wide hgi_inline_asm_u64_widening_mul(uint64_t a, uint64_t b) {
  hagane_u64_wide out;
  __asm__("mulq %[b]" : "=a"(out.lo), "=d"(out.hi) : "%0"(a), [b] "r"(b) : "cc");
  return out;
}

HGI_INLINE hagane_i64_wide hgi_inline_asm_i64_widening_mul(int64_t a, int64_t b) {
  hagane_i64_wide out;
  __asm__("imulq %[b]" : "=a"(out.lo), "=d"(out.hi) : "%0"(a), [b] "r"(b) : "cc");
  return out;
}

HGI_INLINE hagane_u64_wide hgi_inline_asm_add_word(hagane_u64_wide x, uint64_t word) {
  __asm__("addq %[word], %[lo]; adcq $0, %[hi]"
          : [lo] "+r"(x.lo), [hi] "+r"(x.hi)
          : [word] "r"(word)
          : "cc");
  return x;
}

HGI_DEFINE_MUL_ADD(inline_asm)

/* GCC 12 passes each _addcarry result through the stack, which halves the speed of a column. */
#define HGI_HAS_inline_asm_u64_mul_acc HGI_YES

HGI_INLINE hagane_u64_triple hgi_inline_asm_u64_mul_acc(uint64_t hi, uint64_t mid, uint64_t lo,
                                                        uint64_t a, uint64_t b) {
  hagane_u64_wide product = hgi_inline_asm_u64_widening_mul(a, b);
  __asm__("addq %[low], %[lo]; adcq %[high], %[mid]; adcq $0, %[hi]"
          : [lo] "+&r"(lo), [mid] "+r"(mid), [hi] "+r"(hi)
          : [low] "r"(product.lo), [high] "r"(product.hi)
          : "cc");
  hagane_u64_triple out = {hi, mid, lo};
  return out;
}

#define HGI_HAS_inline_asm_u64_narrowing_div HGI_YES

HGI_INLINE hagane_u64_divided hgi_inline_asm_u64_narrowing_div(uint64_t hi, uint64_t lo,
                                                               uint64_t divisor) {
  hagane_u64_divided out = {UINT64_MAX, UINT64_MAX};
  /* Volatile, or the compiler could move the instruction ahead of the check, where it faults. */
  if (hi < divisor)
    __asm__ __volatile__("divq %[divisor]"
                         : "=a"(out.quotient), "=d"(out.remainder)
                         : "0"(lo), "1"(hi), [divisor] "r"(divisor)
                         : "cc");
  return out;
}

#endif

#endif
