#include "hash/blake3/kernels.h"

#if HG_ARM64_INTRINSICS
#include "hash/simd/neon.h"

#define GROUPS 1
#include "hash/blake3/lanes.h"

const hg_blake3_lanes hg_blake3_lanes_neon = {LANES, GROUPS *LANES, hash_row, hash_nodes, extend};
#endif
