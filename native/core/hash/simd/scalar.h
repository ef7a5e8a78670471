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
#define CHOOSE(a, b, c) ((c) ^ ((a) & ((b) ^ (c))))
/* A sum, whose terms can join a longer one in any order. */
#define MAJORITY(a, b, c) (((b) & (c)) + ((a) & ((b) ^ (c))))

/* Stops the compiler from regrouping a sum across this point, which would move work that is ready
 * early onto the critical path. */
#if HG_INLINE_ASM && UINTPTR_MAX == UINT64_MAX
#define SETTLE(x) __asm__("" : "+r"(x))
#else
#define SETTLE(x) ((void)0)
#endif

/* Makes the compiler load these words after a vector has stored them. That is cheaper than the
 * extractions that it would put in their place. */
#if HG_INLINE_ASM
#define THROUGH_MEMORY(words, count) __asm__("" : "+m"(*(__typeof__ (*(words))(*)[count])(words)))
#else
#define THROUGH_MEMORY(words, count) ((void)0)
#endif

/* A block of little-endian words, read where it lies. */
typedef const uint8_t *block32;
#define BLOCK_WORD(block, i) hg_load32_le((block) + 4 * (i))

/* Clang would split a rotation that feeds a sum into two shifts and two additions. */
HG_INLINE uint32_t rotate_to_add(uint32_t x, int count) {
  x = HG_ROTL32(x, count);
  SETTLE(x);
  return x;
}

#endif
