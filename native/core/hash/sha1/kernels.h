#ifndef HG_SHA1_KERNELS_H
#define HG_SHA1_KERNELS_H

#include "hash/block/block.h"

hg_absorb hg_sha1_portable, hg_sha1_sha_ni;

#endif
