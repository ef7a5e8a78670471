/* ChaCha20 with a 32-bit counter (RFC 8439), and HChaCha20. */
#ifndef HG_CHACHA20_H
#define HG_CHACHA20_H

#include "aead/poly1305/poly1305.h"

#define HG_CHACHA20_BLOCK 64
#define HG_CHACHA20_COUNTER 12     /* the word that counts blocks */
#define HG_CHACHA20_MAX_BURST 2048 /* the largest `burst` of any kernel */

/* The input of the next block. Kernels leave advancing the counter to their caller. */
typedef struct {
  uint32_t words[16];
} hg_chacha20;

/* In every kernel, `out` may be `in`. */
typedef struct {
  const char *name;
  uint32_t needs;
  size_t burst;
  size_t stride; /* a power of two */
  /* Writes from 1 to `burst` bytes of keystream, and perhaps more, within `burst`. */
  void (*keystream)(const hg_chacha20 *state, uint8_t *out, size_t length);
  /* Encrypts whole strides. */
  void (*bulk)(const hg_chacha20 *state, uint8_t *out, const uint8_t *in, size_t length);
  /* As `bulk`, while `mac` absorbs as many bytes from `ciphertext`, which is `in` or lies a stride
   * or more behind `out`. NULL where two passes are quicker. */
  void (*bulk_and_mac)(const hg_chacha20 *state, uint8_t *out, const uint8_t *in, size_t length,
                       hg_poly1305 *mac, const uint8_t *ciphertext);
} hg_chacha20_kernel;

extern const hg_chacha20_kernel hg_chacha20_portable, hg_chacha20_sse41, hg_chacha20_avx2,
    hg_chacha20_avx512, hg_chacha20_neon;

const hg_chacha20_kernel *hg_chacha20_select(void);

HG_INLINE void hg_chacha20_init(hg_chacha20 *state, const uint8_t key[32], uint32_t counter,
                                const uint8_t nonce[12]) {
  static const uint8_t sigma[] = "expand 32-byte k";
  for (size_t i = 0; i < 4; i++) {
    state->words[i] = hg_load32_le(sigma + 4 * i);
    state->words[4 + i] = hg_load32_le(key + 4 * i);
    state->words[8 + i] = hg_load32_le(key + 16 + 4 * i);
    state->words[12 + i] = i == 0 ? counter : hg_load32_le(nonce + 4 * (i - 1));
  }
}

HG_INLINE void hg_chacha20_skip(hg_chacha20 *state, size_t length) {
  state->words[HG_CHACHA20_COUNTER] += (uint32_t)(length / HG_CHACHA20_BLOCK);
}

/* Encrypts any length, and advances the counter past the whole blocks. `out` may be `in`. */
void hg_chacha20_xor(hg_chacha20 *state, uint8_t *out, const uint8_t *in, size_t length);

void hg_hchacha20(uint8_t subkey[32], const uint8_t key[32], const uint8_t nonce[16]);

#endif
