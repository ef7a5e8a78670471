/* Eight lanes of three limbs, of 44, 44 and 42 bits, on the 52-bit multipliers. */
#include "aead/poly1305/poly1305.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define HELPER HG_TARGET(HG_AVX512 ",avx512ifma") HG_INLINE
#define KERNEL HG_TARGET(HG_AVX512 ",avx512ifma") static
#define LANES 8
#define DEPTH 4
#define LIMBS 3
#define LIMB_BITS 44
#define LIMB_MASK (((uint64_t)1 << LIMB_BITS) - 1)

typedef uint64_t vector __attribute__((vector_size(64)));

typedef struct {
  vector limb[LIMBS];
} element;

/* Bits 0 to 51 and 52 to 103 of each column's products. */
typedef struct {
  vector low[LIMBS], high[LIMBS];
} product;

#define UNPACK(half, x, y) (vector) _mm512_unpack##half##_epi64((__m512i)(x), (__m512i)(y))
#define MADD(half, sum, x, y) \
  (vector) _mm512_madd52##half##_epu64((__m512i)(sum), (__m512i)(x), (__m512i)(y))

HELPER vector block_numbers(void) {
  return (vector){0, 4, 1, 5, 2, 6, 3, 7};
}

HELPER uint64_t sum_of_lanes(vector x) {
  return (uint64_t)_mm512_reduce_add_epi64((__m512i)x);
}

/* Columns 3 and 4 wrap round, as 2^132 = 20. Limbs of x are below 2^46 and factors below 2^49, so
 * over 12 products `low` stays below 2^56 and `high` below 2^47. */
HELPER void add_product(product *sum, element x, element y) {
  HG_UNROLL
  for (int i = 0; i < LIMBS; i++) {
    HG_UNROLL
    for (int j = 0; j < LIMBS; j++) {
      int column = (i + j) % LIMBS;
      vector factor = i + j < LIMBS ? y.limb[j] : HG_TIMES_5(y.limb[j] << 2);
      sum->low[column] = MADD(lo, sum->low[column], x.limb[i], factor);
      sum->high[column] = MADD(hi, sum->high[column], x.limb[i], factor);
    }
  }
}

/* A high half lies 8 bits into the next column, and the last one at 2^140 = 5 * 2^10. The columns
 * are then below 2^60, so one carry from each leaves limbs that exceed their width by under 2^21.
 */
HELPER element carry(product sum) {
  vector t0 = sum.low[0] + HG_TIMES_5(sum.high[2] << 10);
  vector t1 = sum.low[1] + (sum.high[0] << 8);
  vector t2 = sum.low[2] + (sum.high[1] << 8);
  return (element){{(t0 & LIMB_MASK) + HG_TIMES_5(t2 >> 42), (t1 & LIMB_MASK) + (t0 >> LIMB_BITS),
                    (t2 & LIMB_MASK >> 2) + (t1 >> LIMB_BITS)}};
}

#include "aead/poly1305/vector.h"

const hg_poly1305_kernel hg_poly1305_ifma = {"ifma", HG_CPU_IFMA, VECTOR_SIZE, 256, absorb};
#endif
