/* The compression function with one message in each lane of a vector, named KERNEL_NAME. */
#include "hash/simd/transfer.h"

#include "hash/blake2/round.h"
#include "hash/blake2/schedule.h"

KERNEL_TARGET void KERNEL_NAME(void *memory, const uint8_t *const in[]) {
  word *rows = memory, block[16], v[16];
  const word *m = block;
  load_block_lanes(block, in, 0, sizeof(integer));
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    v[i] = rows[i], v[i + 8] = (word){0} + IV[i];
  v[12] ^= rows[BLAKE2_COUNTER_LOW];
  v[13] ^= rows[BLAKE2_COUNTER_HIGH];
  v[14] ^= rows[BLAKE2_LAST_MASK];
  HG_UNROLL
  for (int round = 0; round < ROUNDS; round++) {
    READ_AGAIN(m);
#ifdef PIN_ORDER
    pinned_round(v, m, SIGMA[round % 10]);
#else
    HG_UNROLL
    for (int step = 0; step < 16; step++)
      round_step(v, step, m[SIGMA[round % 10][STEP_POSITION(step)]]);
#endif
  }
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    rows[i] ^= v[i] ^ v[i + 8];
}
