#include "hash/keccak/kernels.h"
#include "hash/simd/scalar.h"

#define KERNEL_NAME hg_keccak_portable
#include "hash/keccak/single.h"
