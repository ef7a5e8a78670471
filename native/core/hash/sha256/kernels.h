#ifndef HG_SHA256_KERNELS_H
#define HG_SHA256_KERNELS_H

#include "hash/block/block.h"

hg_absorb hg_sha256_portable, hg_sha256_avx2, hg_sha256_avx512, hg_sha256_sha_ni, hg_sha256_armv8;
extern const hg_lanes hg_sha256_lanes_avx2, hg_sha256_lanes_avx512, hg_sha256_lanes_sha_ni;

#endif
