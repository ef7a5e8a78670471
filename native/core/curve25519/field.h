/* Arithmetic modulo p = 2^255 - 19, in constant time, over the back end from field/ that was
 * included before this file. A back end defines the type `limbs`, the limbs_* functions used here,
 * and these:
 *
 *   FIELD_TARGET       the attribute that lets a function use its instructions
 *   FIELD_SCAN_BYTES   the vector size for reading tables; only where there is one lane
 *   FIELD_LANES        how many independent elements one value holds
 *   FIELD_LIMBS        limbs in an element; limb i of a lane is 64-bit word i * FIELD_LANES + lane
 *   FIELD_RADIX        limb i has the weight 2^(FIELD_RADIX i)
 *   FIELD_LIMB_MAX     (i, m): the most that limb i holds in an element of magnitude m
 *
 * Sums are not reduced, so each operation states the magnitudes that it takes and gives. They
 * depend on the formula and never on the data. With HG_FIELD_CHECKS an element carries its
 * magnitude, and the process aborts if an operand's is too high or a limb exceeds it. */
#ifndef HG_CURVE25519_FIELD_H
#define HG_CURVE25519_FIELD_H

#include "invert.h"

#define FIELD_INLINE HG_INLINE FIELD_TARGET
/* These take and give elements through pointers. GCC 12 clears the top of a vector that is returned
 * inside a struct from a function with a target attribute. */
#define FIELD_FUNCTION static HG_NOINLINE FIELD_TARGET

#define FE_MAX_MAGNITUDE 5

#ifdef HG_FIELD_CHECKS
#include <stdlib.h>

typedef struct {
  limbs limbs;
  unsigned magnitude;
} fe;

#define FE_REQUIRE(condition) ((condition) ? (void)0 : abort())

static HG_NOINLINE void check_bounds(const fe *a) {
  uint64_t limb[FIELD_LIMBS * FIELD_LANES];
  memcpy(limb, &a->limbs, sizeof limb);
  FE_REQUIRE(a->magnitude <= FE_MAX_MAGNITUDE);
  for (size_t i = 0; i < HG_COUNT(limb); i++)
    FE_REQUIRE(limb[i] <= FIELD_LIMB_MAX(i / FIELD_LANES, a->magnitude));
}

FIELD_INLINE fe fe_checked(limbs value, unsigned magnitude) {
  fe a = {value, magnitude};
  check_bounds(&a);
  return a;
}

#define FE_OPERATION static inline FIELD_TARGET
#define FE_RESULT(value, magnitude) fe_checked(value, magnitude)
#else
typedef struct {
  limbs limbs;
} fe;

#define FE_OPERATION FIELD_INLINE
#define FE_REQUIRE(condition) ((void)0)
#define FE_RESULT(value, magnitude) ((fe){value})
#endif

/* Reads one value below 2^255 for each lane. Gives magnitude 1. */
FE_OPERATION fe fe_load(const hg_u256 *in) {
  for (int lane = 0; lane < FIELD_LANES; lane++)
    FE_REQUIRE(in[lane].word[3] >> 63 == 0);
  return FE_RESULT(limbs_load(in), 1);
}

/* Writes each lane's value below p. Takes any magnitude. */
FE_OPERATION void fe_store(hg_u256 *out, fe a) {
  limbs_store(out, a.limbs);
}

/* Gives magnitude 1. */
FE_OPERATION fe fe_small(uint32_t value) {
  hg_u256 lanes[FIELD_LANES];
  for (int lane = 0; lane < FIELD_LANES; lane++)
    lanes[lane] = (hg_u256){{value, 0, 0, 0}};
  return fe_load(lanes);
}

/* The magnitudes add up. */
FE_OPERATION fe fe_add(fe a, fe b) {
  return FE_RESULT(limbs_add(a.limbs, b.limbs), a.magnitude + b.magnitude);
}

/* Takes b of magnitude 1. Gives a's magnitude plus 2. */
FE_OPERATION fe fe_sub(fe a, fe b) {
  FE_REQUIRE(b.magnitude == 1);
  return FE_RESULT(limbs_sub(a.limbs, b.limbs), a.magnitude + 2);
}

/* Takes magnitude 1 and gives 2. */
FE_OPERATION fe fe_negate(fe a) {
  FE_REQUIRE(a.magnitude == 1);
  return FE_RESULT(limbs_sub(fe_small(0).limbs, a.limbs), 2);
}

/* Takes any a, and b of magnitude up to 3. Gives magnitude 1. */
FE_OPERATION fe fe_mul(fe a, fe b) {
  FE_REQUIRE(b.magnitude <= 3);
  return FE_RESULT(limbs_mul(a.limbs, b.limbs), 1);
}

/* Takes magnitude up to 3 and gives 1. */
FE_OPERATION fe fe_square(fe a) {
  FE_REQUIRE(a.magnitude <= 3);
  return FE_RESULT(limbs_square(a.limbs), 1);
}

/* Takes any magnitude, and a factor below 2^17. Gives magnitude 1. */
FE_OPERATION fe fe_mul_small(fe a, uint32_t factor) {
  FE_REQUIRE(factor >> 17 == 0);
  return FE_RESULT(limbs_mul_small(a.limbs, factor), 1);
}

/* a if the mask is all ones, b if it is zero. Gives the higher magnitude. */
FE_OPERATION fe fe_select(uint64_t mask, fe a, fe b) {
  FE_REQUIRE(mask == 0 || mask == UINT64_MAX);
  return FE_RESULT(limbs_select(mask, a.limbs, b.limbs),
                   a.magnitude > b.magnitude ? a.magnitude : b.magnitude);
}

FIELD_FUNCTION void square_then_mul_in_place(fe *a, int count, const fe *b) {
  fe power = *a;
  while (count-- > 0)
    power = fe_square(power);
  *a = fe_mul(power, *b);
}

/* a^(2^count) b. Takes magnitudes up to 3 and gives 1, as do the two functions below. */
FIELD_INLINE fe fe_square_then_mul(fe a, int count, fe b) {
  square_then_mul_in_place(&a, count, &b);
  return a;
}

/* a^((p - 5) / 8) = a^(2^252 - 3), the core of a square root. */
FIELD_INLINE fe fe_pow_p58(fe a) {
  /* The exponent of onesN is N one bits. */
  fe ones2 = fe_square_then_mul(a, 1, a);
  fe ones5 = fe_square_then_mul(fe_square_then_mul(ones2, 2, ones2), 1, a);
  fe ones10 = fe_square_then_mul(ones5, 5, ones5);
  fe ones25 = fe_square_then_mul(fe_square_then_mul(ones10, 10, ones10), 5, ones5);
  fe ones50 = fe_square_then_mul(ones25, 25, ones25);
  fe ones125 = fe_square_then_mul(fe_square_then_mul(ones50, 50, ones50), 25, ones25);
  return fe_square_then_mul(fe_square_then_mul(ones125, 125, ones125), 2, a);
}

/* 1 / a, and 0 for 0. */
FIELD_INLINE fe fe_invert(fe a) {
#if FIELD_LANES == 1
  hg_u256 value;
  fe_store(&value, a);
  hg_curve25519_invert(&value);
  return fe_load(&value);
#else
  /* A power serves all lanes at once: p - 2 = 8 (2^252 - 3) + 3. */
  return fe_square_then_mul(fe_pow_p58(a), 3, fe_square_then_mul(a, 1, a));
#endif
}

#endif
