#include "hash/blake2/kernels.h"

#if HG_X86_INTRINSICS
#define BLAKE_BITS 64
#define KERNEL_NAME hg_blake2b_bmi
#define KERNEL_TARGET HG_TARGET("bmi,bmi2")
#include "hash/blake2/compress.h"
#endif
