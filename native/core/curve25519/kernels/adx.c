#include "cpu/cpu.h"
#include "curve25519/kernel.h"

#if HG_X86_ASM

#include "curve25519/field/adx.h"

#include "curve25519/fixed_base.h"
#include "curve25519/montgomery.h"
#include "curve25519/verify.h"

const hg_curve25519_kernel hg_curve25519_adx = {"adx",        HG_CPU_BMI | HG_CPU_ADX | HG_CPU_AVX2,
                                                ladder,       montgomery_base,
                                                edwards_base, commitment_var};

#endif
