/* Every operation in every tier of this build, against exact arithmetic. */
#include <inttypes.h>

#include "intops/catalog.h"
#include "intops/exact.h"

#define RANDOM_CASES 3000

/* Gives the outputs that the operation must have for these inputs. */
typedef void oracle(word_type type, const exact *in, uint64_t *out);

static bool fits(word_type type, exact x) {
  return same(x, exact_of(type, word_of(type, x, 0)));
}

static void wrapped(word_type type, exact x, uint64_t *out) {
  out[0] = word_of(type, x, 0);
  out[1] = !fits(type, x);
}

static uint64_t clamped(word_type type, exact x) {
  uint64_t max = UINT64_MAX >> (64 - type.bits + type.is_signed), min = type.is_signed ? ~max : 0;
  return fits(type, x) ? word_of(type, x, 0) : is_negative(x) ? min : max;
}

/* Most significant first. Only the top word can be signed. */
static void split(word_type type, exact x, size_t count, uint64_t *out) {
  for (size_t i = 0; i < count; i++)
    out[i] = word_of((word_type){type.bits, type.is_signed && i == 0}, x, count - 1 - i);
}

#define ORACLE(name, statement)                                      \
  static void name(word_type type, const exact *in, uint64_t *out) { \
    statement;                                                       \
  }

#define FLAG small(in[2].digit[0] & 1)
#define JOIN(hi, lo) joined(type.bits, hi, lo)

ORACLE(overflowing_add, wrapped(type, plus(in[0], in[1]), out))
ORACLE(overflowing_sub, wrapped(type, minus(in[0], in[1]), out))
ORACLE(saturating_add, out[0] = clamped(type, plus(in[0], in[1])))
ORACLE(saturating_sub, out[0] = clamped(type, minus(in[0], in[1])))
ORACLE(carrying_add, wrapped(type, plus(plus(in[0], in[1]), FLAG), out))
ORACLE(borrowing_sub, wrapped(type, minus(minus(in[0], in[1]), FLAG), out))
ORACLE(carry, out[0] = !fits(type, plus(plus(in[0], in[1]), FLAG)))
ORACLE(borrow, out[0] = !fits(type, minus(minus(in[0], in[1]), FLAG)))
ORACLE(widening_mul, split(type, fused(in[0], in[1], small(0)), 2, out))
ORACLE(widening_mul_add, split(type, fused(in[0], in[1], in[2]), 2, out))
ORACLE(widening_mul_add2, split(type, fused(in[0], in[1], plus(in[2], in[3])), 2, out))
ORACLE(mul_double_add2,
       split(type, fused(plus(in[0], in[0]), in[1], plus(in[2], JOIN(in[3], in[4]))), 3, out))
ORACLE(mul_acc, split(type, fused(in[3], in[4], JOIN(JOIN(in[0], in[1]), in[2])), 3, out))

/* One bit at a time. */
static void narrowing_div(word_type type, const exact *in, uint64_t *out) {
  uint64_t rest = word_of(type, in[0], 0), lo = word_of(type, in[1], 0), quotient = 0;
  uint64_t divisor = word_of(type, in[2], 0);
  out[0] = out[1] = word_of(type, small(-1), 0);
  if (rest >= divisor)
    return;
  for (unsigned bit = type.bits; bit-- > 0;) {
    bool spilled = rest >> 63;
    rest = rest << 1 | (lo >> bit & 1);
    if (spilled || rest >= divisor)
      rest -= divisor, quotient |= (uint64_t)1 << bit;
  }
  out[0] = quotient, out[1] = rest;
}

typedef struct {
  const char *tier, *type, *name;
  hgi_adapter *adapter;
  oracle *expect;
} row;

HGI_CATALOG(HGI_DEFINE_ADAPTER)

#define ROW(tier, family, T, operation, inputs, result) \
  {#tier, #T, #operation, HGI_ADAPTER(tier, T, operation), operation},

static const row ROWS[] = {HGI_CATALOG(ROW)};

static void check_case(const row *subject, word_type type, const uint64_t *in) {
  exact operands[HGI_MAX_INPUTS];
  uint64_t got[HGI_MAX_OUTPUTS] = {0}, want[HGI_MAX_OUTPUTS] = {0};
  for (size_t i = 0; i < HGI_MAX_INPUTS; i++)
    operands[i] = exact_of(type, in[i]);
  subject->expect(type, operands, want);
  subject->adapter(in, got);
  for (size_t i = 0; i < HGI_MAX_OUTPUTS; i++)
    CHECK(got[i] == want[i],
          "%s %s_%s(%" PRIx64 ", %" PRIx64 ", %" PRIx64 ", %" PRIx64 ", %" PRIx64
          ")[%zu] is %" PRIx64 ", not %" PRIx64,
          subject->tier, subject->type, subject->name, in[0], in[1], in[2], in[3], in[4], i, got[i],
          want[i]);
}

static void check_row(const row *subject) {
  word_type type = {(unsigned)atoi(subject->type + 1), subject->type[0] == 'i'};
  uint64_t top = (uint64_t)1 << (type.bits - 1);
  const uint64_t edges[8] = {0, 1, 2, top - 1, top, top + 1, 2 * top - 2, 2 * top - 1};
  /* Every triple of edges, for the first three operands and for the last three. */
  for (size_t i = 0; i < 8 * 8 * 8; i++) {
    uint64_t a = edges[i % 8], b = edges[i / 8 % 8], c = edges[i / 64];
    check_case(subject, type, (uint64_t[]){a, b, c, a, b});
    check_case(subject, type, (uint64_t[]){edges[7], edges[7], a, b, c});
  }
  for (size_t i = 0; i < RANDOM_CASES; i++) {
    uint64_t in[HGI_MAX_INPUTS];
    for (size_t j = 0; j < HGI_MAX_INPUTS; j++)
      in[j] = (i & 1 ? awkward_word() : random_u64()) >> (64 - type.bits);
    check_case(subject, type, in);
    if (subject->expect != narrowing_div)
      continue;
    /* Divisors of every length, with quotients that fit: any, and the largest. */
    in[2] >>= i / 2 % type.bits;
    in[0] = in[2] > 0 ? in[0] % in[2] : 0;
    check_case(subject, type, in);
    in[0] = in[2] - 1;
    check_case(subject, type, in);
  }
}

static const word_type U64 = {64, false};

static exact exact_of_u128(hagane_u128 x) {
  return joined(64, exact_of(U64, hagane_u128_hi(x)), exact_of(U64, hagane_u128_lo(x)));
}

static void check_u128(const char *name, hagane_u128 got, exact want) {
  CHECK(hagane_u128_lo(got) == word_of(U64, want, 0) &&
            hagane_u128_hi(got) == word_of(U64, want, 1),
        "%s", name);
}

static void check_accumulator(unsigned count) {
  uint64_t hi = awkward_word(), lo = awkward_word(), a = awkward_word(), b = awkward_word();
  hagane_u128 x = hagane_u128_from(hi, lo), y = hagane_u128_from(a, b);
  exact exact_x = exact_of_u128(x), exact_a = exact_of(U64, a), exact_b = exact_of(U64, b);
  CHECK(hagane_u128_hi(x) == hi && hagane_u128_lo(x) == lo, "from");
  check_u128("mul", hagane_u128_mul(a, b), fused(exact_a, exact_b, small(0)));
  check_u128("mul_add", hagane_u128_mul_add(x, a, b), fused(exact_a, exact_b, exact_x));
  check_u128("add", hagane_u128_add(x, y), plus(exact_x, exact_of_u128(y)));
  check_u128("add_u64", hagane_u128_add_u64(x, a), plus(exact_x, exact_a));
  for (unsigned i = 0; i < count % 128; i++)
    lo = hi << 63 | lo >> 1, hi >>= 1;
  check_u128("shr", hagane_u128_shr(x, count), exact_of_u128(hagane_u128_from(hi, lo)));
}

int main(void) {
  for (size_t i = 0; i < HG_COUNT(ROWS); i++)
    check_row(&ROWS[i]);
  for (unsigned i = 0; i < RANDOM_CASES; i++)
    check_accumulator(i);
  return 0;
}
