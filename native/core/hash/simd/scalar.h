/* The word operations that round functions are written in, for plain integers. avx2.h, avx512.h
 * and neon.h give the same names for vectors, and a kernel's file includes one of the four. */
#ifndef HG_SIMD_SCALAR_H
#define HG_SIMD_SCALAR_H

#include "words.h"

/* A file may set this first, to let the compiler use more instructions. */
#ifndef KERNEL_TARGET
#define KERNEL_TARGET
#endif

typedef uint32_t word32;
typedef uint64_t word64;

#define ROTR32 HG_ROTR32
#define ROTR64 HG_ROTR64
#define XOR3(a, b, c) ((a) ^ (b) ^ (c))
#define XOR_ANDNOT(a, b, c) ((a) ^ (~(b) & (c)))

/* Stops the compiler from regrouping a sum across this point, which would move work that is ready
 * early onto the critical path. */
#if HG_INLINE_ASM && UINTPTR_MAX == UINT64_MAX
#define SETTLE(x) __asm__("" : "+r"(x))
#else
#define SETTLE(x) ((void)0)
#endif

/* Clang would split a rotation that feeds a sum into two shifts and two additions. */
HG_INLINE uint32_t rotate_to_add(uint32_t x, int count) {
  x = HG_ROTL32(x, count);
  SETTLE(x);
  return x;
}

#endif
