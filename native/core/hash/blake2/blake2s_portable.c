#include "hash/blake2/kernels.h"

#define BLAKE_BITS 32
#define KERNEL_NAME hg_blake2s_portable
#include "hash/blake2/compress.h"
