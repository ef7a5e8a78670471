#include "aead/chacha20/chacha20.h"

#if HG_ARM64_INTRINSICS
#include "cpu/neon.h"

#define HELPER HG_INLINE
#define KERNEL static
#define LANES 1
#define MAX_SETS 4
#define GROUPS 1

typedef uint32x4_t word;

#define SHUFFLE(x, order) \
  ((word){(x)[(order) & 3], (x)[(order) >> 2 & 3], (x)[(order) >> 4 & 3], (x)[(order) >> 6]})
#define UNPACK(half, bits, x, y) UNPACK_##half##bits(x, y)
#define UNPACK_lo32 vzip1q_u32
#define UNPACK_hi32 vzip2q_u32
#define UNPACK_lo64(x, y) (word) vzip1q_u64((uint64x2_t)(x), (uint64x2_t)(y))
#define UNPACK_hi64(x, y) (word) vzip2q_u64((uint64x2_t)(x), (uint64x2_t)(y))

#define rotate(x, count) hg_neon_rotr32(x, 32 - (count))
#define lane_numbers() vdupq_n_u32(0)
#define rows_to_blocks(set) ((void)(set))

HELPER word broadcast_row(const uint32_t words[4]) {
  return vld1q_u32(words);
}

#include "aead/chacha20/vector.h"

const hg_chacha20_kernel hg_chacha20_neon = {"neon",    HG_CPU_NEON, BURST,       STRIDE,
                                             keystream, bulk,        bulk_and_mac};
#endif
