#ifndef HG_RIPEMD160_KERNELS_H
#define HG_RIPEMD160_KERNELS_H

#include "hash/block/block.h"

extern const hg_lanes hg_ripemd160_lanes_avx2, hg_ripemd160_lanes_avx512;

#endif
