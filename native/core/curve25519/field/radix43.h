/* What the two AVX-512 IFMA back ends share: six limbs of 43 bits, which wrap at 2^258 = 152.
 *
 * IFMA multiplies the low 52 bits of two lanes and adds the low or the high 52 bits of the product.
 * A limb of magnitude 3 still fits after the wrap's factor (3 * 152 < 2^9), so sums and differences
 * need no carry before they are multiplied.
 *
 * A product's column k is the sum of a[i] b[k - i], with 152 b[k - i + 6] where i > k. Its low
 * halves sum to less than 2^55. With magnitudes 5 and 3 its high halves sum to less than 2^47.5,
 * or 2^40.5 in column 5, which has no factor until it wraps; they belong 9 bits up in the next
 * column. So a column is below 2^57.1, its carry below 2^14.1, and one round of carries is enough.
 */
#ifndef HG_CURVE25519_FIELD_RADIX43_H
#define HG_CURVE25519_FIELD_RADIX43_H

#include <immintrin.h>

#include "cpu/cpu.h"
#include "radix.h"

#define FIELD_TARGET HG_TARGET(HG_AVX512 ",avx512ifma")
#define FIELD_LIMBS 6
#define FIELD_RADIX 43

#define LIMB_UNIT ((uint64_t)1 << 43)
#define LIMB_SLACK (1 << 22) /* what one round of carries may leave on a limb */
#define WRAP 152
#define HIGH_SHIFT (52 - 43)

/* The limbs of 16 p, which exceed those of magnitude 1. */
#define BIAS_FIRST (2 * (LIMB_UNIT - WRAP))
#define BIAS_OTHER (2 * (LIMB_UNIT - 1))

typedef uint64_t u64x8 __attribute__((vector_size(64)));

HG_INLINE FIELD_TARGET u64x8 splat(uint64_t x) {
  return (u64x8)_mm512_set1_epi64((long long)x);
}

HG_INLINE FIELD_TARGET u64x8 add_low_product(u64x8 sum, u64x8 a, u64x8 b) {
  return (u64x8)_mm512_madd52lo_epu64((__m512i)sum, (__m512i)a, (__m512i)b);
}

HG_INLINE FIELD_TARGET u64x8 add_high_product(u64x8 sum, u64x8 a, u64x8 b) {
  return (u64x8)_mm512_madd52hi_epu64((__m512i)sum, (__m512i)a, (__m512i)b);
}

HG_INLINE FIELD_TARGET u64x8 low_product(u64x8 a, u64x8 b) {
  return add_low_product(splat(0), a, b);
}

HG_INLINE FIELD_TARGET u64x8 high_product(u64x8 a, u64x8 b) {
  return add_high_product(splat(0), a, b);
}

HG_INLINE FIELD_TARGET u64x8 select_lanes(uint64_t mask, u64x8 a, u64x8 b) {
  return b ^ ((a ^ b) & mask);
}

#endif
