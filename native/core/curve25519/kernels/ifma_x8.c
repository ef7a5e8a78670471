#include "cpu/cpu.h"
#include "curve25519/kernel.h"

#if HG_X86_INTRINSICS

#include "curve25519/field/ifma_x8.h"

#include "curve25519/montgomery.h"

_Static_assert(FIELD_LANES <= HG_X25519_MAX_LANES, "callers must have room for every lane");

const hg_x25519_batch_kernel hg_x25519_ifma_x8 = {"ifma-x8", HG_CPU_AVX512 | HG_CPU_IFMA, ladder,
                                                  FIELD_LANES, .worthwhile_from = 3};

#endif
