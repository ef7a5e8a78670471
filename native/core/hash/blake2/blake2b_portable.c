#include "hash/blake2/kernels.h"

#define BLAKE_BITS 64
#define KERNEL_NAME hg_blake2b_portable
#include "hash/blake2/compress.h"
