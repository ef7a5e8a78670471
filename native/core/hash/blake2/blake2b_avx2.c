#include "hash/blake2/kernels.h"

#if HG_X86_INTRINSICS
#define BLAKE_BITS 64
#define KERNEL_NAME hg_blake2b_avx2
#include "hash/blake2/rows_avx2.h"

#include "hash/blake2/compress_rows.h"
#endif
