#include "hash/blake2/kernels.h"

static const hg_blake2_kernel KERNELS[] = {
#if HG_X86_INTRINSICS
    {HG_CPU_BMI, "bmi", hg_blake2b_bmi},
#endif
    {0, "portable", hg_blake2b_portable},
};

typedef uint64_t word;
#define IV SHA512_IV
#define STORE_WORD hg_store64_le
#define MODE_NAME hg_blake2b_mode
#include "hash/blake2/mode.h"
