#include "hash/sha256/kernels.h"

#if HG_X86_INTRINSICS
#include "hash/simd/avx2.h"

#define SHA2_BITS 32
#include "hash/sha2/lanes.h"

const hg_lanes hg_sha256_lanes_avx2 = {LANES, 3, start_lanes, absorb_lanes, output_lanes, NULL};
#endif
