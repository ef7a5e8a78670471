/* The round that BLAKE2 and BLAKE3 share, over the word operations of simd/. The including file
 * defines BLAKE_BITS as 32 or 64. */
#include "hash/constants.h"

#if BLAKE_BITS == 32
typedef word32 word;
#define ROTR ROTR32
#define IV SHA256_IV
static const int ROTATIONS[4] = {16, 12, 8, 7};
#else
typedef word64 word;
#define ROTR ROTR64
#define IV SHA512_IV
static const int ROTATIONS[4] = {32, 24, 16, 63};
#endif

/* Half of the function G, on column i or, with `diagonal`, on diagonal i. */
KERNEL_TARGET HG_INLINE void half_mix(word v[16], int i, int diagonal, int half, word message) {
  word *a = &v[i], *b = &v[4 + (i + diagonal) % 4];
  word *c = &v[8 + (i + 2 * diagonal) % 4], *d = &v[12 + (i + 3 * diagonal) % 4];
  /* b is the last to be ready. */
  word early = *a + message;
  SETTLE(early);
  *a = early + *b;
  *d = ROTR(*d ^ *a, ROTATIONS[2 * half]);
  *c += *d;
  *b = ROTR(*b ^ *c, ROTATIONS[2 * half + 1]);
}

/* Keeps the compiler from holding on to what it read from memory: it has no registers for that,
 * and would push out the state instead. */
#if HG_INLINE_ASM
#define READ_AGAIN(pointer) __asm__ __volatile__("" : "+r"(pointer) : : "memory")
#else
#define READ_AGAIN(pointer) ((void)0)
#endif

/* Step 0 to 15 of a round: the halves of four columns, then of four diagonals. Step s reads the
 * message word at position STEP_POSITION(s) of the round's order. */
#define STEP_POSITION(s) ((s) / 8 * 8 + (s) % 4 * 2 + (s) / 4 % 2)
KERNEL_TARGET HG_INLINE void round_step(word v[16], int step, word message) {
  half_mix(v, step % 4, step / 8, step / 4 % 2, message);
}
