#include "curve25519/kernel.h"

#include "curve25519/field/portable.h"

#include "curve25519/fixed_base.h"
#include "curve25519/montgomery.h"
#include "curve25519/verify.h"

const hg_curve25519_kernel hg_curve25519_portable = {
    "portable", 0, ladder, montgomery_base, edwards_base, commitment_var};
