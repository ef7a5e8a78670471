#include "hash/blake3/kernels.h"

#if HG_X86_INTRINSICS
#include "hash/simd/avx512.h"

#define GROUPS 2
#include "hash/blake3/lanes.h"

const hg_blake3_lanes hg_blake3_lanes_avx512 = {LANES, GROUPS *LANES, hash_row, hash_nodes, extend};
#endif
