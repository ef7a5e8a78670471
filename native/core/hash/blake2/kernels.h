#ifndef HG_BLAKE2_KERNELS_H
#define HG_BLAKE2_KERNELS_H

#include "cpu/cpu.h"

/* Compresses whole blocks. `counter` is the message's length up to the end of the first, and
 * `last` marks a single block as the final one. */
typedef void hg_blake2_compress(void *words, const uint8_t *in, size_t blocks, uint64_t counter,
                                bool last);

typedef struct {
  uint32_t needs;
  const char *name;
  hg_blake2_compress *compress;
} hg_blake2_kernel;

hg_blake2_compress hg_blake2b_portable, hg_blake2b_bmi, hg_blake2b_neon;
hg_blake2_compress hg_blake2s_portable, hg_blake2s_bmi, hg_blake2s_neon;

#endif
