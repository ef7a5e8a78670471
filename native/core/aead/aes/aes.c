#include "aead/aes/aes.h"

#include "words.h"

static const hg_aes_kernel *const KERNELS[] = {
#if HG_X86_INTRINSICS
    &hg_aes_vaes512,
    &hg_aes_vaes256,
    &hg_aes_ni,
#elif HG_ARM64_INTRINSICS
    &hg_aes_armv8,
#endif
    &hg_aes_portable,
};

const hg_aes_kernel *hg_aes_select(void) {
  const hg_aes_kernel *const *entry;
  HG_SELECT_KERNEL_POINTER(entry, KERNELS);
  return *entry;
}

void hg_aes_ctr(uint8_t *out, const uint8_t *in, size_t length, const uint8_t *secret,
                size_t secret_length, const uint8_t first_block[HG_AES_BLOCK]) {
  const hg_aes_kernel *kernel = hg_aes_select();
  hg_aes_key key;
  int rounds = HG_AES_ROUNDS(secret_length);
  kernel->expand(&key, secret, rounds);

  /* Kernels count in 32 bits, so each run ends where those carry. */
  uint64_t high = hg_load64_be(first_block), low = hg_load64_be(first_block + 8);
  for (size_t done = 0; done < length;) {
    uint64_t blocks = ((uint64_t)1 << 32) - (uint32_t)low;
    size_t run = (size_t)HG_MIN(length - done, blocks * HG_AES_BLOCK);
    uint8_t counter[HG_AES_BLOCK];
    hg_store64_be(counter, high);
    hg_store64_be(counter + 8, low);
    kernel->ctr(&key, rounds, counter, out + done, in + done, run);
    low += blocks;
    high += low == 0;
    done += run;
  }
  hg_wipe(&key, sizeof key);
}
