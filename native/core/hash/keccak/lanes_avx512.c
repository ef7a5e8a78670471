#include "hash/keccak/kernels.h"

#if HG_X86_INTRINSICS
#include "hash/simd/avx512.h"

#define KECCAK_FITS_REGISTERS
#include "hash/keccak/lanes.h"

const hg_lanes hg_keccak_lanes_avx512 = {LANES64, 2, start_lanes, absorb_lanes, output_lanes, NULL};
#endif
