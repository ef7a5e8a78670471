#include "kernel.h"

#include "cpu/cpu.h"
#include "curve25519.h"

static const hg_curve25519_kernel *const KERNELS[] = {
#if HG_X86_INTRINSICS
    &hg_curve25519_ifma,
#endif
#if HG_X86_ASM
    &hg_curve25519_adx,
#endif
    &hg_curve25519_portable,
};

const hg_curve25519_kernel *hg_curve25519_select(void) {
  const hg_curve25519_kernel *const *entry;
  HG_SELECT_KERNEL_POINTER(entry, KERNELS);
  return *entry;
}

const hg_x25519_batch_kernel *hg_x25519_select_batch(void) {
#if HG_X86_INTRINSICS
  if (hg_cpu_has(hg_x25519_ifma_x8.needs))
    return &hg_x25519_ifma_x8;
#endif
  return NULL;
}

const char *hg_curve25519_kernel_name(void) {
  return hg_curve25519_select()->name;
}

const char *hg_x25519_batch_kernel_name(void) {
  const hg_x25519_batch_kernel *batch = hg_x25519_select_batch();
  return batch ? batch->name : hg_curve25519_kernel_name();
}

/* At least twice what optimised builds use; native/test/curve25519/stack_residue.c checks. On a
 * 32-bit processor the portable products spill far more. */
#define DEEP_STACK (32 * 1024)
#define USUAL_STACK (UINTPTR_MAX == UINT64_MAX ? 6 * 1024 : DEEP_STACK)

HG_NOINLINE void hg_curve25519_wipe_stack(void) {
  uint8_t used[USUAL_STACK];
  hg_wipe(used, sizeof used);
}

HG_NOINLINE void hg_x25519_wipe_batch_stack(void) {
  uint8_t used[DEEP_STACK];
  hg_wipe(used, sizeof used);
}
