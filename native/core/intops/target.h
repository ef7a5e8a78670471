/* What the compiler, the processor and the HAGANE_NO_* flags allow. Each HGI_ switch is 0 or 1. */
#ifndef HAGANE_INTOPS_TARGET_H
#define HAGANE_INTOPS_TARGET_H

#if defined(__GNUC__) || defined(__clang__)
#define HGI_GNU 1
#else
#define HGI_GNU 0
#endif

/* ARM64EC defines the x86-64 macros too, and runs ARM code. */
#if (defined(__x86_64__) || defined(_M_X64)) && !defined(_M_ARM64EC)
#define HGI_X86_64 1
#else
#define HGI_X86_64 0
#endif

#if HGI_X86_64 || defined(__i386__) || defined(_M_IX86)
#define HGI_X86 1
#else
#define HGI_X86 0
#endif

#if defined(__aarch64__) || defined(_M_ARM64)
#define HGI_ARM64 1
#else
#define HGI_ARM64 0
#endif

/* HGI_WHY_<tier> ends the error for naming an operation that the tier does not have. */
#define HGI_WHY_NOT_WRITTEN "the tier has no such operation for this compiler and processor"

#if defined(HAGANE_NO_INTRINSICS)
#define HGI_INTRINSICS 0
#define HGI_WHY_intrinsics "HAGANE_NO_INTRINSICS forbids the tier"
#elif defined(__clang__) || ((HGI_GNU || defined(_MSC_VER)) && (HGI_X86 || HGI_ARM64))
#define HGI_INTRINSICS 1
#define HGI_WHY_intrinsics HGI_WHY_NOT_WRITTEN
#else
/* GCC has the overflow builtins everywhere, but they branch on other processors, such as s390x. */
#define HGI_INTRINSICS 0
#define HGI_WHY_intrinsics "the tier needs Clang, or GCC or MSVC on x86-64, i386 or arm64"
#endif

#if defined(HAGANE_NO_INLINE_C)
#define HGI_INT128 0
#define HGI_WHY_inline_c "HAGANE_NO_INLINE_C forbids the tier"
#elif HGI_GNU && defined(__SIZEOF_INT128__)
#define HGI_INT128 1
#define HGI_WHY_inline_c HGI_WHY_NOT_WRITTEN
#else
#define HGI_INT128 0
#define HGI_WHY_inline_c "the compiler has no 128-bit integers for this processor"
#endif

#if defined(HAGANE_NO_INLINE_ASM)
#define HGI_ASM 0
#define HGI_WHY_inline_asm "HAGANE_NO_INLINE_ASM forbids the tier"
#elif HGI_GNU && ((HGI_X86 && defined(__GCC_ASM_FLAG_OUTPUTS__)) || HGI_ARM64)
#define HGI_ASM 1
#define HGI_WHY_inline_asm HGI_WHY_NOT_WRITTEN
#else
#define HGI_ASM 0
#define HGI_WHY_inline_asm "the tier needs GCC 6 or Clang 9 on x86-64, i386 or arm64"
#endif

#if HGI_GNU
#define HGI_INLINE static inline __attribute__((always_inline, unused))
#elif defined(_MSC_VER)
#define HGI_INLINE static __forceinline
#else
#define HGI_INLINE static inline
#endif

/* From C++14 on, operations work in constant expressions, through the pure tier. */
#if defined(__cpp_constexpr) && __cpp_constexpr >= 201304 && defined(__has_builtin)
#if __has_builtin(__builtin_is_constant_evaluated)
#define HGI_AT_COMPILE_TIME __builtin_is_constant_evaluated()
#endif
#endif

#if defined(HGI_AT_COMPILE_TIME)
#define HGI_CONSTEXPR HGI_INLINE constexpr
#else
#define HGI_CONSTEXPR HGI_INLINE
#endif

/* A tier announces each operation with `#define HGI_HAS_<tier>_<type>_<operation> HGI_YES`. */
#define HGI_YES ~, 1

#endif
