/* Applying a keystream that lies in memory. */
#ifndef HG_AEAD_XOR_H
#define HG_AEAD_XOR_H

#include <string.h>

#include "config.h"

/* `out` may be `in`. */
HG_INLINE void hg_xor(uint8_t *out, const uint8_t *in, const uint8_t *stream, size_t length) {
  size_t i = 0;
  for (; length - i >= 16; i += 16) {
    uint64_t text[2], mask[2];
    memcpy(text, in + i, 16);
    memcpy(mask, stream + i, 16);
    text[0] ^= mask[0];
    text[1] ^= mask[1];
    memcpy(out + i, text, 16);
  }
  for (; i < length; i++)
    out[i] = in[i] ^ stream[i];
}

#endif
