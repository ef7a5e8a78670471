#include "hash/blake2/kernels.h"

#if HG_X86_INTRINSICS
#define BLAKE_BITS 32
#define KERNEL_NAME hg_blake2s_bmi
#define KERNEL_TARGET HG_TARGET("bmi,bmi2")
#include "hash/blake2/compress.h"
#endif
