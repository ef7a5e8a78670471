#include "hash/sha1/kernels.h"

#if HG_X86_INTRINSICS
#include "hash/simd/avx2.h"

#include "hash/sha1/lanes.h"

const hg_lanes hg_sha1_lanes_avx2 = {LANES, 5, start_lanes, absorb_lanes, output_lanes, NULL};
#endif
