/* What this compiler and the HAGANE_NO_* flags allow the core to use. */
#ifndef HG_CONFIG_H
#define HG_CONFIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) || defined(__clang__)
#define HG_GNU_C 1
#else
#define HG_GNU_C 0
#endif

/* Kernels need per-function targets, so MSVC builds the portable code. */
#if HG_GNU_C && defined(__x86_64__) && !defined(_MSC_VER)
#define HG_X86_64 1
#else
#define HG_X86_64 0
#endif

#if HG_GNU_C && !defined(HAGANE_NO_INLINE_ASM)
#define HG_INLINE_ASM 1
#else
#define HG_INLINE_ASM 0
#endif

#if HG_X86_64 && !defined(HAGANE_NO_INTRINSICS)
#define HG_X86_INTRINSICS 1
#else
#define HG_X86_INTRINSICS 0
#endif

#define HG_X86_ASM (HG_X86_64 && HG_INLINE_ASM)

/* Older compilers offer the cryptographic intrinsics only to a whole file. */
#if HG_GNU_C && defined(__AARCH64EL__) && defined(__ARM_NEON) && !defined(_MSC_VER) && \
    !defined(HAGANE_NO_INTRINSICS) &&                                                  \
    (__GNUC__ >= 9 || (defined(__clang__) && __clang_major__ >= 16) ||                 \
     defined(__ARM_FEATURE_SHA3))
#define HG_ARM64_INTRINSICS 1
#else
#define HG_ARM64_INTRINSICS 0
#endif

/* The constraint for a vector that assembly reads and writes. */
#if HG_ARM64_INTRINSICS
#define HG_IN_VECTOR_REGISTER "+w"
#else
#define HG_IN_VECTOR_REGISTER "+v"
#endif

/* Hides a byte shuffle's control from Clang, which would make two slower shuffles of it. */
#if HG_X86_ASM && defined(__clang__)
#define HG_KEEP_SHUFFLE(control) __asm__("" : "+x"(control))
/* The same for AVX, where that would cost a copy of the control for each use. */
#define HG_ONE_SHUFFLE(intrinsic, x, control)                              \
  __extension__({                                                          \
    __typeof__(x) shuffled;                                                \
    __asm__("vpshufb %2, %1, %0" : "=x"(shuffled) : "x"(x), "x"(control)); \
    shuffled;                                                              \
  })
#else
#define HG_KEEP_SHUFFLE(control) ((void)0)
#define HG_ONE_SHUFFLE(intrinsic, x, control) intrinsic(x, control)
#endif

#define HG_PRAGMA(text) _Pragma(#text)

#if HG_GNU_C
#define HG_INLINE static inline __attribute__((always_inline, unused))
#define HG_NOINLINE __attribute__((noinline))
#define HG_TARGET(features) __attribute__((target(features)))
#else
#define HG_INLINE static inline
#define HG_NOINLINE
#endif

/* Before a loop with a fixed count: unroll it whole, so that its arrays become registers. */
#if defined(__clang__)
#define HG_UNROLL HG_PRAGMA(unroll)
#elif HG_GNU_C
#define HG_UNROLL HG_PRAGMA(GCC unroll 128)
#else
#define HG_UNROLL
#endif

#define HG_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define HG_MIN(a, b) ((a) < (b) ? (a) : (b))

#endif
