#include "cpu/cpu.h"
#include "curve25519/kernel.h"

#if HG_X86_INTRINSICS

#include "curve25519/field/ifma.h"

#include "curve25519/fixed_base.h"
#include "curve25519/montgomery.h"
#include "curve25519/verify.h"

const hg_curve25519_kernel hg_curve25519_ifma = {
    "ifma", HG_CPU_AVX512 | HG_CPU_IFMA, ladder, montgomery_base, edwards_base, commitment_var};

#endif
