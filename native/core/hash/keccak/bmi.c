#include "hash/keccak/kernels.h"

#if HG_X86_INTRINSICS
#define KERNEL_TARGET HG_TARGET("bmi,bmi2")
#include "hash/simd/scalar.h"

#define KERNEL_NAME hg_keccak_bmi
#include "hash/keccak/single.h"
#endif
