#include "hash/blake2/kernels.h"

static const hg_blake2_kernel KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_PREFER_SCALAR | HG_CPU_BMI, "bmi", hg_blake2b_bmi},
    {HG_CPU_AVX2, "avx2", hg_blake2b_avx2},
    {HG_CPU_BMI, "bmi", hg_blake2b_bmi},
#elif HG_ARM64_INTRINSICS
    /* One message is a chain of dependent steps, and on Neoverse and Apple cores a vector step
     * takes twice as long as an integer one. The order follows from that, not from a timing. */
    {HG_CPU_PREFER_SCALAR, "portable", hg_blake2b_portable},
    {HG_CPU_NEON, "neon", hg_blake2b_neon},
#endif
    {0, "portable", hg_blake2b_portable},
};

static const hg_blake2_lanes_kernel LANES_KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", 64, 3, hg_blake2b_lanes_avx512},
    {HG_CPU_AVX2, "avx2", 32, 3, hg_blake2b_lanes_avx2},
#endif
    {0, "portable", 0, 0, NULL},
};

typedef uint64_t word;
#define IV SHA512_IV
#define STORE_WORD hg_store64_le
#define MODE_NAME hg_blake2b_mode
#include "hash/blake2/mode.h"
