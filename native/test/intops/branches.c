/* Each operation in a loop, where compilers are keenest to turn a mask into a branch. branches.awk
 * reads the assembly: a loop_* function may have one conditional branch, that of its loop. */
#include <stddef.h>

#include "intops/catalog.h"

HGI_CATALOG(HGI_DEFINE_ADAPTER)

#define DEFINE_LOOP(name, adapter)                                                    \
  void name(volatile uint64_t *words, size_t count) {                                 \
    uint64_t out[HGI_MAX_OUTPUTS] = {words[0], words[1], words[2]};                   \
    do {                                                                              \
      const uint64_t *next = (const uint64_t *)(words += 4);                          \
      uint64_t in[] = {out[0], next[0], out[1] ^ next[1], out[2] ^ next[2], next[3]}; \
      adapter(in, out);                                                               \
      words[-3] = out[0], words[-2] = out[1], words[-1] = out[2];                     \
    } while (--count > 0);                                                            \
  }

#define DEFINE_ROW(tier, family, T, operation, inputs, result) \
  DEFINE_LOOP(loop_##family##_##tier##_##T##_##operation, HGI_ADAPTER(tier, T, operation))

/* Division does branch, which shows that the reader can see a branch. */
HGI_CATALOG(DEFINE_ROW)

HGI_INLINE void accumulate(const uint64_t *in, uint64_t *out) {
  hagane_u128 x = hagane_u128_mul_add(hagane_u128_from(in[0], in[2]), in[1], in[3]);
  x = hagane_u128_add(x, hagane_u128_add_u64(hagane_u128_shr(x, 51), in[4]));
  out[0] = hagane_u128_hi(x), out[1] = hagane_u128_lo(x);
}

DEFINE_LOOP(loop_u128, accumulate)
