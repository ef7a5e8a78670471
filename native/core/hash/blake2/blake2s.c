#include "hash/blake2/kernels.h"

static const hg_blake2_kernel KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_PREFER_SCALAR | HG_CPU_BMI, "bmi", hg_blake2s_bmi},
    {HG_CPU_AVX2, "avx2", hg_blake2s_avx2},
    {HG_CPU_BMI, "bmi", hg_blake2s_bmi},
#elif HG_ARM64_INTRINSICS
    /* In the order of blake2b.c, for the same reason. */
    {HG_CPU_PREFER_SCALAR, "portable", hg_blake2s_portable},
    {HG_CPU_NEON, "neon", hg_blake2s_neon},
#endif
    {0, "portable", hg_blake2s_portable},
};

static const hg_blake2_lanes_kernel LANES_KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_AVX512, "avx512", 64, 3, hg_blake2s_lanes_avx512},
    {HG_CPU_AVX2, "avx2", 32, 3, hg_blake2s_lanes_avx2},
#endif
    {0, "portable", 0, 0, NULL},
};

typedef uint32_t word;
#define IV SHA256_IV
#define STORE_WORD hg_store32_le
#define MODE_NAME hg_blake2s_mode
#include "hash/blake2/mode.h"
