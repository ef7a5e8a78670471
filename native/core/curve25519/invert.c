/* Inversion by the division steps of Bernstein and Yang ("safegcd"), with delta starting at 1/2.
 *
 * From (f, g) = (p, x), each step is
 *   (delta, f, g) = (1 - delta, g, (g - f) / 2)              if delta > 0 and g is odd,
 *   (delta, f, g) = (1 + delta, f, (g + (g mod 2) f) / 2)    otherwise.
 * For inputs below 2^256, 590 steps are known to reach g = 0, and so f = 1 or -1. Alongside, d and
 * e keep d x = f and e x = g modulo p. */
#include "invert.h"

#include "field/radix.h"

/* The low 30 bits of f and g decide 30 steps, and every product then fits in 64 bits. */
#define BITS 30
#define LIMBS 9
#define ROUNDS 20
#define LIMB_MASK ((1 << BITS) - 1)

/* Bit 255 as the last limb sees it. */
#define TOP_ONE (1 << (255 - BITS * (LIMBS - 1)))
#define INVERSE_OF_19 0x286bca1bu

_Static_assert((INVERSE_OF_19 * 19 & LIMB_MASK) == 1, "the inverse modulo 2^30");
_Static_assert(-1 >> 1 == -1 && (int64_t)-1 >> 1 == -1 && (int32_t)UINT32_MAX == -1,
               "signed shifts and conversions must keep two's complement");

/* The last limb is signed; the others are 0 to 2^30 - 1. */
typedef struct {
  int32_t limb[LIMBS];
} integer;

/* A round makes f or g into (of_f f + of_g g) / 2^30, with |of_f| + |of_g| <= 2^30. */
typedef struct {
  int32_t of_f, of_g;
} row;

/* During a round a row is the one word of_f + 2^32 of_g. */
static row unpack_row(uint64_t packed) {
  return (row){(int32_t)packed, (int32_t)((packed + 0x80000000u) >> 32)};
}

/* zeta is -delta - 1/2, so its sign bit says that delta > 0. Returns the new zeta. */
static uint64_t run_round(row *f_row, row *g_row, uint64_t zeta, uint64_t f, uint64_t g) {
  uint64_t f_packed = 1, g_packed = (uint64_t)1 << 32;
  HG_UNROLL
  for (int step = 0; step < BITS; step++) {
    uint64_t positive = mask_from_bit(zeta >> 63), odd = mask_from_bit(g & 1);
    uint64_t swap = positive & odd;
    uint64_t next_g = g + (((f ^ positive) - positive) & odd);
    uint64_t next_g_packed = g_packed + (((f_packed ^ positive) - positive) & odd);
    zeta = (zeta ^ swap) - 1;
    f ^= (f ^ g) & swap;
    g = next_g >> 1;
    /* Doubling f's row in place of halving g's keeps both whole. */
    f_packed = (f_packed ^ ((f_packed ^ g_packed) & swap)) << 1;
    g_packed = next_g_packed;
  }
  *f_row = unpack_row(f_packed);
  *g_row = unpack_row(g_packed);
  return zeta;
}

/* (of_f f + of_g g + m p) / 2^30, for the m below 2^30 that makes the division exact. For f and g
 * themselves that m is 0. */
HG_INLINE integer apply_row(row by, const integer *f, const integer *g, bool modulo_p) {
  integer result;
  int64_t sum = (int64_t)by.of_f * f->limb[0] + (int64_t)by.of_g * g->limb[0];
  int64_t m = modulo_p ? (uint32_t)sum * INVERSE_OF_19 & LIMB_MASK : 0;
  sum = (sum - 19 * m) >> BITS;
  HG_UNROLL
  for (int i = 1; i < LIMBS; i++) {
    sum += (int64_t)by.of_f * f->limb[i] + (int64_t)by.of_g * g->limb[i];
    sum += i == LIMBS - 1 ? m * TOP_ONE : 0;
    result.limb[i - 1] = (int32_t)(sum & LIMB_MASK);
    sum >>= BITS;
  }
  result.limb[LIMBS - 1] = (int32_t)sum;
  return result;
}

HG_INLINE void apply_rows(row f_row, row g_row, integer *f, integer *g, bool modulo_p) {
  integer next_f = apply_row(f_row, f, g, modulo_p);
  *g = apply_row(g_row, f, g, modulo_p);
  *f = next_f;
}

void hg_curve25519_invert(hg_u256 *x) {
  uint64_t limb[LIMBS], zeta = UINT64_MAX;
  integer f, g, d = {{0}}, e = {{1}};
  radix_split(limb, x, LIMBS, BITS);
  for (int i = 0; i < LIMBS; i++) {
    f.limb[i] = i == 0 ? LIMB_MASK - 18 : i < LIMBS - 1 ? LIMB_MASK : TOP_ONE - 1;
    g.limb[i] = (int32_t)limb[i];
  }

  for (int round = 0; round < ROUNDS; round++) {
    row f_row, g_row;
    zeta = run_round(&f_row, &g_row, zeta, (uint64_t)f.limb[0], (uint64_t)g.limb[0]);
    apply_rows(f_row, g_row, &f, &g, false);
    apply_rows(f_row, g_row, &d, &e, true);
  }

  /* The inverse is d f. A round adds less than p to the size of d, so d f + 32 p is positive. */
  int64_t negative = (int64_t)mask_from_bit((uint32_t)f.limb[LIMBS - 1] >> 31), sum = -19 * 32;
  for (int i = 0; i < LIMBS; i++) {
    sum += (d.limb[i] ^ negative) - negative + (i == LIMBS - 1 ? 32 * TOP_ONE : 0);
    limb[i] = (uint64_t)sum & LIMB_MASK;
    sum >>= BITS;
  }
  *x = radix_join(limb, LIMBS, BITS);
}
