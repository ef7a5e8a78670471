#include "hash/sha512/kernels.h"

#define SHA2_BITS 64
#define KERNEL_NAME hg_sha512_portable
#include "hash/sha2/portable.h"
