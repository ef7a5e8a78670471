#include "hash/sha512/kernels.h"

#if HG_X86_INTRINSICS
#include "hash/simd/avx512.h"

#define SHA2_BITS 64
#include "hash/sha2/lanes.h"

const hg_lanes hg_sha512_lanes_avx512 = {LANES, 3, start_lanes, absorb_lanes, output_lanes, NULL};
#endif
