/* Unsigned carries through Intel's intrinsics, which GCC, Clang and MSVC all have. */
#ifndef HAGANE_INTOPS_IMPL_INTRINSICS_X86_H
#define HAGANE_INTOPS_IMPL_INTRINSICS_X86_H

#include "../derive.h"

#if defined(_MSC_VER)
#include <intrin.h>
#elif defined(__GNUC__) && __GNUC__ >= 11
#include <x86gprintrin.h> /* compiles far faster than the vector headers */
#else
#include <x86intrin.h>
#endif

#define HGI_DEFINE_X86_CARRYING(W, intrinsic_word)                                                 \
  HGI_INLINE hagane_u##W##_carried hgi_intrinsics_u##W##_carrying_add(uint##W##_t a,               \
                                                                      uint##W##_t b, bool carry) { \
    intrinsic_word sum;                                                                            \
    bool flag = _addcarry_u##W(carry, a, b, &sum) != 0;                                            \
    hagane_u##W##_carried out = {sum, flag};                                                       \
    return out;                                                                                    \
  }                                                                                                \
  HGI_INLINE hagane_u##W##_borrowed hgi_intrinsics_u##W##_borrowing_sub(                           \
      uint##W##_t a, uint##W##_t b, bool borrow) {                                                 \
    intrinsic_word difference;                                                                     \
    bool flag = _subborrow_u##W(borrow, a, b, &difference) != 0;                                   \
    hagane_u##W##_borrowed out = {difference, flag};                                               \
    return out;                                                                                    \
  }                                                                                                \
  HGI_DEFINE_FLAGS(HGI_INLINE, intrinsics, u##W, uint##W##_t)

#define HGI_HAS_intrinsics_u32_carrying_add HGI_YES
#define HGI_HAS_intrinsics_u32_borrowing_sub HGI_YES
#define HGI_HAS_intrinsics_u32_carry HGI_YES
#define HGI_HAS_intrinsics_u32_borrow HGI_YES
HGI_DEFINE_X86_CARRYING(32, unsigned int)

#if HGI_X86_64
#define HGI_HAS_intrinsics_u64_carrying_add HGI_YES
#define HGI_HAS_intrinsics_u64_borrowing_sub HGI_YES
#define HGI_HAS_intrinsics_u64_carry HGI_YES
#define HGI_HAS_intrinsics_u64_borrow HGI_YES
HGI_DEFINE_X86_CARRYING(64, unsigned long long)
#endif

#endif
