/* Dispatch, and the portable kernel, which also takes what is too short for the others. */
#include "aead/poly1305/poly1305.h"

static void absorb(hg_poly1305 *state, const uint8_t *in, size_t length) {
  hg_poly1305 local = hg_poly1305_borrow(state);
  hg_poly1305_blocks(&local, in, length);
  hg_poly1305_give_back(state, &local);
}

const hg_poly1305_kernel hg_poly1305_portable = {"portable", 0, HG_POLY1305_BLOCK,
                                                 HG_POLY1305_BLOCK, absorb};

static const hg_poly1305_kernel *const KERNELS[] = {
#if HG_X86_INTRINSICS
    &hg_poly1305_ifma,
    &hg_poly1305_avx2,
#endif
    &hg_poly1305_portable,
};

const hg_poly1305_kernel *hg_poly1305_select(void) {
  const hg_poly1305_kernel *const *entry;
  HG_SELECT_KERNEL_POINTER(entry, KERNELS);
  return *entry;
}

void hg_poly1305_update_padded(hg_poly1305 *state, const uint8_t *in, size_t length) {
  const hg_poly1305_kernel *kernel = hg_poly1305_select();
  size_t done = 0, whole = length - length % HG_POLY1305_BLOCK;
  if (length >= kernel->min_length) {
    done = length & ~(kernel->vector_size - 1);
    kernel->absorb(state, in, done);
  }
  if (done < whole)
    absorb(state, in + done, whole - done);
  if (whole < length) {
    uint8_t padded[HG_POLY1305_BLOCK] = {0};
    memcpy(padded, in + whole, length - whole);
    hg_poly1305_block(state, hg_load64_le(padded), hg_load64_le(padded + 8));
  }
}
