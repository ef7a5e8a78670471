/* Addition and subtraction through the overflow builtins of GCC and Clang. */
#ifndef HAGANE_INTOPS_IMPL_INTRINSICS_BUILTINS_H
#define HAGANE_INTOPS_IMPL_INTRINSICS_BUILTINS_H

#include "../derive.h"

#define HGI_DEFINE_BUILTIN_OVERFLOWING(T, word)                                             \
  HGI_INLINE hagane_##T##_overflowed hgi_intrinsics_##T##_overflowing_add(word a, word b) { \
    word sum;                                                                               \
    bool overflow = __builtin_add_overflow(a, b, &sum);                                     \
    hagane_##T##_overflowed out = {sum, overflow};                                          \
    return out;                                                                             \
  }                                                                                         \
  HGI_INLINE hagane_##T##_overflowed hgi_intrinsics_##T##_overflowing_sub(word a, word b) { \
    word difference;                                                                        \
    bool overflow = __builtin_sub_overflow(a, b, &difference);                              \
    hagane_##T##_overflowed out = {difference, overflow};                                   \
    return out;                                                                             \
  }

/* Two steps. If both overflow, the second has undone the first and the exact result fits. */
#define HGI_DEFINE_BUILTIN_CARRYING(T, word)                                                      \
  HGI_INLINE hagane_##T##_carried hgi_intrinsics_##T##_carrying_add(word a, word b, bool carry) { \
    hagane_##T##_overflowed first = hgi_intrinsics_##T##_overflowing_add(a, b);                   \
    hagane_##T##_overflowed second = hgi_intrinsics_##T##_overflowing_add(first.result, carry);   \
    hagane_##T##_carried out = {second.result, first.overflow != second.overflow};                \
    return out;                                                                                   \
  }                                                                                               \
  HGI_INLINE hagane_##T##_borrowed hgi_intrinsics_##T##_borrowing_sub(word a, word b,             \
                                                                      bool borrow) {              \
    hagane_##T##_overflowed first = hgi_intrinsics_##T##_overflowing_sub(a, b);                   \
    hagane_##T##_overflowed second = hgi_intrinsics_##T##_overflowing_sub(first.result, borrow);  \
    hagane_##T##_borrowed out = {second.result, first.overflow != second.overflow};               \
    return out;                                                                                   \
  }                                                                                               \
  HGI_DEFINE_FLAGS(HGI_INLINE, intrinsics, T, word)

/* All but the unsigned carries, for which x86.h has something better. */
#define HGI_DEFINE_BUILTINS(W)                      \
  HGI_DEFINE_BUILTIN_OVERFLOWING(u##W, uint##W##_t) \
  HGI_DEFINE_BUILTIN_OVERFLOWING(i##W, int##W##_t)  \
  HGI_DEFINE_BUILTIN_CARRYING(i##W, int##W##_t)     \
  HGI_DEFINE_SATURATING(HGI_INLINE, intrinsics, W)

#define HGI_HAS_intrinsics_u32_overflowing_add HGI_YES
#define HGI_HAS_intrinsics_i32_overflowing_add HGI_YES
#define HGI_HAS_intrinsics_u32_overflowing_sub HGI_YES
#define HGI_HAS_intrinsics_i32_overflowing_sub HGI_YES
#define HGI_HAS_intrinsics_u32_saturating_add HGI_YES
#define HGI_HAS_intrinsics_i32_saturating_add HGI_YES
#define HGI_HAS_intrinsics_u32_saturating_sub HGI_YES
#define HGI_HAS_intrinsics_i32_saturating_sub HGI_YES
#define HGI_HAS_intrinsics_i32_carrying_add HGI_YES
#define HGI_HAS_intrinsics_i32_borrowing_sub HGI_YES
#define HGI_HAS_intrinsics_i32_carry HGI_YES
#define HGI_HAS_intrinsics_i32_borrow HGI_YES
HGI_DEFINE_BUILTINS(32)

#if !HGI_X86
#define HGI_HAS_intrinsics_u32_carrying_add HGI_YES
#define HGI_HAS_intrinsics_u32_borrowing_sub HGI_YES
#define HGI_HAS_intrinsics_u32_carry HGI_YES
#define HGI_HAS_intrinsics_u32_borrow HGI_YES
HGI_DEFINE_BUILTIN_CARRYING(u32, uint32_t)
#endif

/* On i386, GCC branches on a 64-bit overflow. */
#if defined(__clang__) || HGI_X86_64 || HGI_ARM64

#define HGI_HAS_intrinsics_u64_overflowing_add HGI_YES
#define HGI_HAS_intrinsics_i64_overflowing_add HGI_YES
#define HGI_HAS_intrinsics_u64_overflowing_sub HGI_YES
#define HGI_HAS_intrinsics_i64_overflowing_sub HGI_YES
#define HGI_HAS_intrinsics_u64_saturating_add HGI_YES
#define HGI_HAS_intrinsics_i64_saturating_add HGI_YES
#define HGI_HAS_intrinsics_u64_saturating_sub HGI_YES
#define HGI_HAS_intrinsics_i64_saturating_sub HGI_YES
#define HGI_HAS_intrinsics_i64_carrying_add HGI_YES
#define HGI_HAS_intrinsics_i64_borrowing_sub HGI_YES
#define HGI_HAS_intrinsics_i64_carry HGI_YES
#define HGI_HAS_intrinsics_i64_borrow HGI_YES
HGI_DEFINE_BUILTINS(64)

#if !HGI_X86_64
#define HGI_HAS_intrinsics_u64_carrying_add HGI_YES
#define HGI_HAS_intrinsics_u64_borrowing_sub HGI_YES
#define HGI_HAS_intrinsics_u64_carry HGI_YES
#define HGI_HAS_intrinsics_u64_borrow HGI_YES
HGI_DEFINE_BUILTIN_CARRYING(u64, uint64_t)
#endif

#endif

#endif
