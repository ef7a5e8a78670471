#include "kernel.h"

#include "cpu/cpu.h"
#include "curve25519.h"

const hg_curve25519_kernel *hg_curve25519_select(void) {
#if HG_X86_INTRINSICS
  if (hg_cpu_has(hg_curve25519_ifma.needs))
    return &hg_curve25519_ifma;
#endif
#if HG_X86_ASM
  if (hg_cpu_has(hg_curve25519_adx.needs))
    return &hg_curve25519_adx;
#endif
  return &hg_curve25519_portable;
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

/* The sizes are about twice what optimised builds use. */
HG_NOINLINE void hg_curve25519_wipe_stack(void) {
  uint8_t used[6 * 1024];
  hg_wipe(used, sizeof used);
}

HG_NOINLINE void hg_x25519_wipe_batch_stack(void) {
  uint8_t used[32 * 1024];
  hg_wipe(used, sizeof used);
}
