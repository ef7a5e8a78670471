#include "hash/blake2/kernels.h"

#if HG_X86_INTRINSICS
#include "hash/simd/avx512.h"

#define BLAKE_BITS 32
#define KERNEL_NAME hg_blake2s_lanes_avx512
#include "hash/blake2/lanes.h"
#endif
