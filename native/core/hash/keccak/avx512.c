/* One word to a register. The width goes unused: the gain is 32 registers, which hold the whole
 * state, and logic on three inputs. */
#include "hash/keccak/kernels.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

typedef uint64_t word64 __attribute__((vector_size(16)));

#define KERNEL_TARGET HG_TARGET(HG_AVX512)
#define TERNARY(a, b, c, table) \
  ((word64)_mm_ternarylogic_epi64((__m128i)(a), (__m128i)(b), (__m128i)(c), table))
#define ROTR64 HG_ROTR64
#define XOR3(a, b, c) TERNARY(a, b, c, 0x96)
#define XOR_ANDNOT(a, b, c) TERNARY(a, b, c, 0xd2)

#define KECCAK_FITS_REGISTERS
#define KERNEL_NAME hg_keccak_avx512
#include "hash/keccak/single.h"
#endif
