#include "hash/sha512/kernels.h"

#if HG_X86_INTRINSICS
#define SHA2_BITS 64
#define KERNEL_NAME hg_sha512_avx512
#define KERNEL_TARGET HG_TARGET(HG_AVX512 ",bmi,bmi2")
#include "hash/sha2/vector_schedule.h"
#endif
