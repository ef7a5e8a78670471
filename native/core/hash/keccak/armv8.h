/* The operations of permutation.h on ARM's SHA-3 instructions. */
#include "cpu/neon.h"

#define KERNEL_TARGET HG_TARGET(HG_ARM_SHA3)
#include "hash/simd/neon.h"

#define XOR3(a, b, c) ((word64)veor3q_u64((uint64x2_t)(a), (uint64x2_t)(b), (uint64x2_t)(c)))
#define XOR_ANDNOT(a, b, c) ((word64)vbcaxq_u64((uint64x2_t)(a), (uint64x2_t)(c), (uint64x2_t)(b)))
#define XOR_ROTATED_ONCE(a, b) ((word64)vrax1q_u64((uint64x2_t)(a), (uint64x2_t)(b)))
#define XOR_THEN_ROTATE(a, b, count) \
  ((word64)xor_then_rotate((uint64x2_t)(a), (uint64x2_t)(b), count))

/* The instruction rotates to the right, by a literal. */
#define CASE(count) \
  case count:       \
    return vxarq_u64(a, b, (64 - (count)) % 64)
#define CASES4(first) \
  CASE(first);        \
  CASE(first + 1);    \
  CASE(first + 2);    \
  CASE(first + 3)
#define CASES16(first) \
  CASES4(first);       \
  CASES4(first + 4);   \
  CASES4(first + 8);   \
  CASES4(first + 12)

KERNEL_TARGET HG_INLINE uint64x2_t xor_then_rotate(uint64x2_t a, uint64x2_t b, int count) {
  switch (count) {
  default:
    CASES16(0);
    CASES16(16);
    CASES16(32);
    CASES16(48);
  }
}
