#include "hash/keccak/kernels.h"

#if HG_ARM64_INTRINSICS
#include "hash/keccak/armv8.h"

#include "hash/keccak/lanes.h"

const hg_lanes hg_keccak_lanes_armv8 = {LANES64, 2, start_lanes, absorb_lanes, output_lanes, NULL};
#endif
