/* What SHA-256 and SHA-512 differ in (FIPS 180-4, section 4.1). A kernel's file defines SHA2_BITS
 * as 32 or 64, and includes a header from simd/, before any header in this folder. */
#include "hash/constants.h"

#if SHA2_BITS == 32
typedef uint32_t integer;
typedef word32 word;
#define ROUNDS 64
#define K SHA256_K
#define LOAD_BE hg_load32_be
#define BIG_SIGMA0(x) XOR3(HG_ROTR32(x, 2), HG_ROTR32(x, 13), HG_ROTR32(x, 22))
#define BIG_SIGMA1(x) XOR3(HG_ROTR32(x, 6), HG_ROTR32(x, 11), HG_ROTR32(x, 25))
#define SIGMA0(x) XOR3(HG_ROTR32(x, 7), HG_ROTR32(x, 18), (x) >> 3)
#define SIGMA1(x) XOR3(HG_ROTR32(x, 17), HG_ROTR32(x, 19), (x) >> 10)
#else
typedef uint64_t integer;
typedef word64 word;
#define ROUNDS 80
#define K SHA512_K
#define LOAD_BE hg_load64_be
#define BIG_SIGMA0(x) XOR3(HG_ROTR64(x, 28), HG_ROTR64(x, 34), HG_ROTR64(x, 39))
#define BIG_SIGMA1(x) XOR3(HG_ROTR64(x, 14), HG_ROTR64(x, 18), HG_ROTR64(x, 41))
#define SIGMA0(x) XOR3(HG_ROTR64(x, 1), HG_ROTR64(x, 8), (x) >> 7)
#define SIGMA1(x) XOR3(HG_ROTR64(x, 19), HG_ROTR64(x, 61), (x) >> 6)
#endif

/* The working variables a to h stay in place, and their roles move by one each round. */
#define VARIABLE(v, letter, t) (v)[((letter) - 'a' + 8 - (t) % 8) % 8]

/* Replaces word t - 16 of the schedule with word t. */
KERNEL_TARGET HG_INLINE void extend_schedule(word w[16], int t) {
  w[t % 16] += SIGMA0(w[(t + 1) % 16]) + w[(t + 9) % 16] + SIGMA1(w[(t + 14) % 16]);
}
