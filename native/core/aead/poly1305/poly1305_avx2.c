/* Four lanes of five 26-bit limbs, on the 32-bit multipliers. */
#include "aead/poly1305/poly1305.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define HELPER HG_TARGET("avx2") HG_INLINE
#define KERNEL HG_TARGET("avx2") static
#define LANES 4
#define DEPTH 2
#define LIMBS 5
#define LIMB_BITS 26
#define LIMB_MASK (((uint64_t)1 << LIMB_BITS) - 1)

typedef uint64_t vector __attribute__((vector_size(32)));

typedef struct {
  vector limb[LIMBS];
} element, product;

#define UNPACK(half, x, y) (vector) _mm256_unpack##half##_epi64((__m256i)(x), (__m256i)(y))

HELPER vector block_numbers(void) {
  return (vector){0, 2, 1, 3};
}

HELPER uint64_t sum_of_lanes(vector x) {
  return x[0] + x[1] + x[2] + x[3];
}

/* Columns 5 to 8 wrap round, as 2^130 = 5. Limbs of x are below 2^28 and factors below 2^29, so
 * over 10 products a column stays below 2^61. */
HELPER void add_product(product *sum, element x, element y) {
  HG_UNROLL
  for (int i = 0; i < LIMBS; i++) {
    HG_UNROLL
    for (int j = 0; j < LIMBS; j++) {
      vector factor = i + j < LIMBS ? y.limb[j] : HG_TIMES_5(y.limb[j]);
      sum->limb[(i + j) % LIMBS] += (vector)_mm256_mul_epu32((__m256i)x.limb[i], (__m256i)factor);
    }
  }
}

/* Two chains side by side, from limbs 0 and 3. Limbs 1 and 4 end below 2^26 + 2^12. */
HELPER element carry(product sum) {
  static const int order[] = {0, 3, 1, 4, 2, 0, 3};
  HG_UNROLL
  for (size_t step = 0; step < HG_COUNT(order); step++) {
    int i = order[step];
    vector excess = sum.limb[i] >> LIMB_BITS;
    sum.limb[i] &= LIMB_MASK;
    sum.limb[(i + 1) % LIMBS] += i < LIMBS - 1 ? excess : HG_TIMES_5(excess);
  }
  return sum;
}

#include "aead/poly1305/vector.h"

const hg_poly1305_kernel hg_poly1305_avx2 = {"avx2", HG_CPU_AVX2, VECTOR_SIZE, 384, absorb};
#endif
