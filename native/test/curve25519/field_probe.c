/* Runs field operations on limbs that test/curve25519/field.test.js chooses, with the bounds checks
 * on. BACK_END names the header. Input and output are 64-bit words in the host's byte order. */
#define HG_FIELD_CHECKS
#include BACK_END

#include <stdio.h>

#include "curve25519/field.h"

#define LIMB_WORDS (FIELD_LIMBS * FIELD_LANES)

enum { ADD, SUB, NEGATE, MUL, SQUARE, MUL_SMALL, SELECT, POW_P58, INVERT, STORE, LOAD };

typedef struct {
  uint64_t magnitude, limb[LIMB_WORDS];
} element;

typedef struct {
  uint64_t operation, argument;
  element a, b;
  hg_u256 values[FIELD_LANES]; /* for LOAD */
} question;

typedef struct {
  element result;
  hg_u256 stored[FIELD_LANES];
} answer;

FIELD_INLINE fe to_fe(const element *in) {
  limbs value;
  memset(&value, 0xff, sizeof value); /* spare lanes may hold anything */
  memcpy(&value, in->limb, sizeof in->limb);
  return fe_checked(value, (unsigned)in->magnitude);
}

FIELD_INLINE fe evaluate(const question *in) {
  fe a = to_fe(&in->a), b = to_fe(&in->b);
  switch (in->operation) {
  case ADD:
    return fe_add(a, b);
  case SUB:
    return fe_sub(a, b);
  case NEGATE:
    return fe_negate(a);
  case MUL:
    return fe_mul(a, b);
  case SQUARE:
    return fe_square(a);
  case MUL_SMALL:
    return fe_mul_small(a, (uint32_t)in->argument);
  case SELECT:
    return fe_select(in->argument, a, b);
  case POW_P58:
    return fe_pow_p58(a);
  case INVERT:
    return fe_invert(a);
  case LOAD:
    return fe_load(in->values);
  default:
    return a;
  }
}

FIELD_FUNCTION void respond(answer *out, const question *in) {
  fe result = evaluate(in);
  out->result.magnitude = result.magnitude;
  memcpy(out->result.limb, &result.limbs, sizeof out->result.limb);
  fe_store(out->stored, result);
}

int main(void) {
  uint64_t layout[3 + FE_MAX_MAGNITUDE * FIELD_LIMBS] = {FIELD_LANES, FIELD_LIMBS, FIELD_RADIX};
  for (unsigned i = 0; i < FE_MAX_MAGNITUDE * FIELD_LIMBS; i++)
    layout[3 + i] = FIELD_LIMB_MAX(i % FIELD_LIMBS, i / FIELD_LIMBS + 1);
  fwrite(layout, sizeof layout, 1, stdout);
  for (question in; fread(&in, sizeof in, 1, stdin) == 1;) {
    answer out;
    respond(&out, &in);
    fwrite(&out, sizeof out, 1, stdout);
  }
  return 0;
}
