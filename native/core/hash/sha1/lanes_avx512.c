#include "hash/sha1/kernels.h"

#if HG_X86_INTRINSICS
#include "hash/simd/avx512.h"

#include "hash/sha1/lanes.h"

const hg_lanes hg_sha1_lanes_avx512 = {LANES, 4, start_lanes, absorb_lanes, output_lanes, NULL};
#endif
