#include "aead/aes/aes.h"

#include "words.h"

const hg_aes_kernel *hg_aes_select(void) {
#if HG_X86_INTRINSICS
  static const hg_aes_kernel *const faster[] = {&hg_aes_vaes512, &hg_aes_vaes256, &hg_aes_ni};
  for (size_t i = 0; i < HG_COUNT(faster); i++) {
    if (hg_cpu_has(faster[i]->needs))
      return faster[i];
  }
#elif HG_ARM64_INTRINSICS
  if (hg_cpu_has(hg_aes_armv8.needs))
    return &hg_aes_armv8;
#endif
  return &hg_aes_portable;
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
