#include "aead/chacha20/chacha20.h"

#include "aead/xor.h"
#include "secret.h"

static const hg_chacha20_kernel *const KERNELS[] = {
#if HG_X86_INTRINSICS
    &hg_chacha20_avx512,
    &hg_chacha20_avx2,
    &hg_chacha20_sse41,
#elif HG_ARM64_INTRINSICS
    &hg_chacha20_neon,
#endif
    &hg_chacha20_portable,
};

const hg_chacha20_kernel *hg_chacha20_select(void) {
  const hg_chacha20_kernel *const *entry;
  HG_SELECT_KERNEL_POINTER(entry, KERNELS);
  return *entry;
}

void hg_chacha20_xor(hg_chacha20 *state, uint8_t *out, const uint8_t *in, size_t length) {
  const hg_chacha20_kernel *kernel = hg_chacha20_select();
  size_t done = length & ~(kernel->stride - 1);
  if (done > 0)
    kernel->bulk(state, out, in, done);
  hg_chacha20_skip(state, done);

  while (done < length) {
    _Alignas(64) uint8_t stream[HG_CHACHA20_MAX_BURST];
    size_t step = HG_MIN(length - done, kernel->burst);
    kernel->keystream(state, stream, step);
    hg_xor(out + done, in + done, stream, step);
    hg_wipe(stream, step);
    hg_chacha20_skip(state, step);
    done += step;
  }
}
