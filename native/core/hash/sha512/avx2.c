#include "hash/sha512/kernels.h"

#if HG_X86_INTRINSICS
#define SHA2_BITS 64
#define KERNEL_NAME hg_sha512_avx2
#define KERNEL_TARGET HG_TARGET("avx2,bmi,bmi2")
#ifdef __clang__
#define CHOICE_AS_SUM /* 3% faster on Zen 3; no gain under GCC */
#endif
#include "hash/sha2/vector_schedule.h"
#endif
