#ifndef HG_SHA1_KERNELS_H
#define HG_SHA1_KERNELS_H

#include "hash/block/block.h"

static const uint32_t SHA1_K[4] = {0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6};

hg_absorb hg_sha1_portable, hg_sha1_avx2, hg_sha1_sha_ni, hg_sha1_armv8;
extern const hg_lanes hg_sha1_lanes_avx2, hg_sha1_lanes_avx512;

#endif
