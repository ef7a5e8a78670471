#include "hash/sha256/kernels.h"

#define SHA2_BITS 32
#define KERNEL_NAME hg_sha256_portable
#include "hash/sha2/portable.h"
