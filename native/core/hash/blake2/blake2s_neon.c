#include "hash/blake2/kernels.h"

#if HG_ARM64_INTRINSICS
#define BLAKE_BITS 32
#define KERNEL_NAME hg_blake2s_neon
#include "hash/blake2/rows_neon.h"

#include "hash/blake2/compress_rows.h"
#endif
