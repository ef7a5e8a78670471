#ifndef HG_SHA512_KERNELS_H
#define HG_SHA512_KERNELS_H

#include "hash/block/block.h"

hg_absorb hg_sha512_portable, hg_sha512_avx2, hg_sha512_avx512, hg_sha512_armv8;
extern const hg_lanes hg_sha512_lanes_avx2, hg_sha512_lanes_avx512;

#endif
