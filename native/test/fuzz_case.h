/* What one fuzzing case draws on: seeded choices, buffers at page edges, and a record of results.
 */
#ifndef HG_FUZZ_CASE_H
#define HG_FUZZ_CASE_H

#include "guard.h"

#define LONGEST_BUFFER (160 * 1024)
#define MAX_BUFFERS 64

/* The same seed makes the same choices, whichever kernels run. */
typedef struct {
  uint64_t seed;
  size_t buffers_used;
  uint64_t results; /* FNV-1a of all that was recorded */
} fuzz_case;

/* From 0 to limit - 1, out of the upper bits of a linear congruential generator. */
HG_INLINE size_t below(fuzz_case *self, size_t limit) {
  self->seed = self->seed * 6364136223846793005u + 1442695040888963407u;
  return (size_t)((self->seed >> 32) * limit >> 32);
}

/* Up to `most`: often short, and often next to a multiple of a block or of a set of lanes. */
HG_INLINE size_t any_length(fuzz_case *self, size_t most) {
  size_t scale = (size_t)64 << below(self, 12);
  size_t length = below(self, HG_MIN(scale, most) + 1);
  if (below(self, 2)) {
    size_t unit = (size_t)16 << below(self, 7);
    length = length / unit * unit + below(self, 3);
    length -= length > 0;
  }
  return HG_MIN(length, most);
}

/* Random bytes, or long runs of ones and zeros, which push carries to their limits. */
HG_INLINE void fill(fuzz_case *self, uint8_t *out, size_t length) {
  bool in_runs = below(self, 3) == 0;
  for (size_t at = 0, run; at < length; at += run) {
    run = in_runs ? 1 + below(self, 64) : 1;
    run = HG_MIN(run, length - at);
    if (in_runs && below(self, 8) > 0)
      memset(out + at, below(self, 2) ? 0xff : 0, run);
    else
      out[at] = (uint8_t)below(self, 256), run = 1;
  }
}

/* Filled bytes that mostly end at a page edge, and otherwise start at one. */
HG_INLINE void *edge_buffer(fuzz_case *self, size_t length) {
  static guarded places[MAX_BUFFERS];
  CHECK(self->buffers_used < MAX_BUFFERS && length <= LONGEST_BUFFER, "the case is too large");
  guarded *place = &places[self->buffers_used++];
  if (!place->start)
    *place = guarded_memory(LONGEST_BUFFER);
  uint8_t *buffer = below(self, 4) > 0 ? place->end - length : place->start;
  fill(self, buffer, length);
  return buffer;
}

HG_INLINE void record(fuzz_case *self, const void *result, size_t length) {
  for (size_t i = 0; i < length; i++)
    self->results = (self->results ^ ((const uint8_t *)result)[i]) * 0x100000001b3;
}

#endif
