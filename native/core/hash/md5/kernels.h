#ifndef HG_MD5_KERNELS_H
#define HG_MD5_KERNELS_H

#include "hash/block/block.h"

extern const hg_lanes hg_md5_lanes_avx2, hg_md5_lanes_avx512;

#endif
