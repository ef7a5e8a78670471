#ifndef HG_KECCAK_KERNELS_H
#define HG_KECCAK_KERNELS_H

#include "hash/block/block.h"

/* Every rate lies between these, in words. */
#define KECCAK_MIN_RATE 9
#define KECCAK_MAX_RATE 21

hg_absorb hg_keccak_portable, hg_keccak_bmi, hg_keccak_avx512, hg_keccak_armv8;
extern const hg_lanes hg_keccak_lanes_avx2, hg_keccak_lanes_avx512, hg_keccak_lanes_armv8;

#endif
