/* What the headers for vectors share. They define `vector` first. */
#ifndef HG_SIMD_VECTOR_H
#define HG_SIMD_VECTOR_H

#include "words.h"

typedef uint32_t word32 __attribute__((vector_size(sizeof(vector))));
typedef uint64_t word64 __attribute__((vector_size(sizeof(vector))));

#define LANES32 (sizeof(vector) / 4)
#define LANES64 (sizeof(vector) / 8)

#define BROADCAST32(x) ((word32){0} + (uint32_t)(x))
#define BROADCAST64(x) ((word64){0} + (uint64_t)(x))

/* As in scalar.h. */
typedef const word32 *block32;
#define BLOCK_WORD(block, i) (block)[i]
#define rotate_to_add(x, count) ROTR32(x, 32 - (count))
#if HG_INLINE_ASM
#define SETTLE(x) __asm__("" : HG_IN_VECTOR_REGISTER(x))
#else
#define SETTLE(x) ((void)0)
#endif

#if HG_X86_64
/* Byte shuffles that reverse each word of a 128-bit lane. */
#define REVERSE32_PATTERN _mm_set_epi64x(0x0c0d0e0f08090a0b, 0x0405060700010203)
#define REVERSE64_PATTERN _mm_set_epi64x(0x08090a0b0c0d0e0f, 0x0001020304050607)
#define REVERSE_WORDS(x, size) shuffle_bytes(x, (size) == 4 ? REVERSE32_PATTERN : REVERSE64_PATTERN)
#endif

#endif
