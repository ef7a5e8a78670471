#include "hash/blake2/kernels.h"

#if HG_X86_INTRINSICS
#include "hash/simd/avx2.h"

#define BLAKE_BITS 64
#define KERNEL_NAME hg_blake2b_lanes_avx2
#include "hash/blake2/lanes.h"
#endif
