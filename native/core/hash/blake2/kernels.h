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

/* What a lanes kernel works on: rows of one word for each lane. The chaining values come first. */
enum { BLAKE2_COUNTER_LOW = 8, BLAKE2_COUNTER_HIGH, BLAKE2_LAST_MASK, BLAKE2_ROWS };
#define BLAKE2_MAX_ROW_SIZE 64

/* Compresses one block in each lane. */
typedef void hg_blake2_compress_lanes(void *rows, const uint8_t *const in[]);

typedef struct {
  uint32_t needs;
  const char *name;
  size_t row_size;  /* in bytes; 0 for the portable entry */
  size_t min_lanes; /* with fewer at work, one message at a time is faster */
  hg_blake2_compress_lanes *compress;
} hg_blake2_lanes_kernel;

hg_blake2_compress_lanes hg_blake2b_lanes_avx2, hg_blake2b_lanes_avx512;
hg_blake2_compress_lanes hg_blake2s_lanes_avx2, hg_blake2s_lanes_avx512;

hg_blake2_compress hg_blake2b_portable, hg_blake2b_bmi, hg_blake2b_avx2, hg_blake2b_neon;
hg_blake2_compress hg_blake2s_portable, hg_blake2s_bmi, hg_blake2s_avx2, hg_blake2s_neon;

#endif
