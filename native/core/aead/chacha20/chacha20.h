/* ChaCha20 with a 32-bit counter (RFC 8439), and HChaCha20. */
#ifndef HG_CHACHA20_H
#define HG_CHACHA20_H

#include "cpu/cpu.h"
#include "words.h"

#define HG_CHACHA20_BLOCK 64
#define HG_CHACHA20_COUNTER 12     /* the word that counts blocks */
#define HG_CHACHA20_MAX_BURST 1536 /* the largest `burst` of any kernel */

/* The input of the next block. Kernels leave advancing the counter to their caller. */
typedef struct {
  uint32_t words[16];
} hg_chacha20;

/* Writes `length` bytes of keystream, from 1 to the kernel's burst, and perhaps more up to the next
 * multiple of 256 or the burst, whichever comes first. */
typedef void hg_chacha20_keystream(const hg_chacha20 *state, uint8_t *out, size_t length);

/* Encrypts a multiple of the kernel's stride. `out` may be `in`. */
typedef void hg_chacha20_bulk(const hg_chacha20 *state, uint8_t *out, const uint8_t *in,
                              size_t length);

typedef struct {
  const char *name;
  uint32_t needs;
  size_t burst;
  size_t stride; /* a power of two */
  hg_chacha20_keystream *keystream;
  hg_chacha20_bulk *bulk;
} hg_chacha20_kernel;

extern const hg_chacha20_kernel hg_chacha20_portable, hg_chacha20_sse41, hg_chacha20_avx2,
    hg_chacha20_avx512;

const hg_chacha20_kernel *hg_chacha20_select(void);

/* `position` is the last four words: the counter and the nonce, or HChaCha20's nonce. */
HG_INLINE void hg_chacha20_init(hg_chacha20 *state, const uint8_t key[32],
                                const uint8_t position[16]) {
  static const uint8_t sigma[] = "expand 32-byte k";
  for (size_t i = 0; i < 4; i++) {
    state->words[i] = hg_load32_le(sigma + 4 * i);
    state->words[4 + i] = hg_load32_le(key + 4 * i);
    state->words[8 + i] = hg_load32_le(key + 16 + 4 * i);
    state->words[12 + i] = hg_load32_le(position + 4 * i);
  }
}

/* Encrypts any length, and advances the counter past the whole blocks. `out` may be `in`. */
void hg_chacha20_xor(hg_chacha20 *state, uint8_t *out, const uint8_t *in, size_t length);

void hg_hchacha20(uint8_t subkey[32], const uint8_t key[32], const uint8_t nonce[16]);

#endif
