#include "hash/md5/kernels.h"

#if HG_X86_INTRINSICS
#include "hash/simd/avx2.h"

#include "hash/md5/lanes.h"

const hg_lanes hg_md5_lanes_avx2 = {LANES, 3, start_lanes, absorb_lanes, output_lanes, NULL};
#endif
