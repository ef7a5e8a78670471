/* The round that BLAKE2 and BLAKE3 share, over the word operations of simd/. The including file
 * defines BLAKE_BITS as 32 or 64. */
#include "hash/constants.h"

#if BLAKE_BITS == 32
typedef word32 word;
typedef uint32_t integer;
#define LOAD_LE hg_load32_le
#define ROTR ROTR32
#define IV SHA256_IV
static const int ROTATIONS[4] = {16, 12, 8, 7};
#else
typedef word64 word;
typedef uint64_t integer;
#define LOAD_LE hg_load64_le
#define ROTR ROTR64
#define IV SHA512_IV
static const int ROTATIONS[4] = {32, 24, 16, 63};
#endif

HG_INLINE integer block_word(const uint8_t *block, int index) {
  return LOAD_LE(block + sizeof(integer) * (size_t)index);
}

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

#ifdef PIN_ORDER
/* The 16 steps, with each operation of half_mix done for four of them before the next. With only 16
 * registers, this keeps the units busier than a compiler's order does. */
KERNEL_TARGET HG_INLINE void pinned_round(word v[16], const word *m, const int order[16]) {
  enum { ADD_MESSAGE, ADD_B, XOR_D, ROTATE_D, XOR_B, ROTATE_B, OPERATIONS };
  HG_UNROLL
  for (int first = 0; first < 16; first += 4) {
    int diagonal = first / 8, half = first / 4 % 2;
    HG_UNROLL
    for (int n = 0; n < 4 * OPERATIONS; n++) {
      int operation = n / 4, i = n % 4;
      word *a = &v[i], *b = &v[4 + (i + diagonal) % 4];
      word *c = &v[8 + (i + 2 * diagonal) % 4], *d = &v[12 + (i + 3 * diagonal) % 4];
      if (operation == ADD_MESSAGE)
        *a += m[order[STEP_POSITION(first + i)]];
      else if (operation == ADD_B)
        *a += *b;
      else if (operation == XOR_D)
        *d ^= *a;
      else if (operation == ROTATE_D)
        *d = ROTR(*d, ROTATIONS[2 * half]);
      else if (operation == XOR_B)
        *c += *d, *b ^= *c;
      else
        *b = ROTR(*b, ROTATIONS[2 * half + 1]);
      PIN_ORDER(*(operation < XOR_D ? a : operation < XOR_B ? d : b));
    }
  }
}
#endif
