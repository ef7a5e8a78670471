#include "hash/keccak/kernels.h"

#if HG_ARM64_INTRINSICS
#include "hash/keccak/armv8.h"

#define KERNEL_NAME hg_keccak_armv8
#include "hash/keccak/single.h"
#endif
