/* Many-limb arithmetic, against schoolbook arithmetic on 32-bit digits. */
#include "intops/exact.h"
#include "limbs/limbs.h"

#define MAX_LIMBS 11
#define ROOM (2 * MAX_LIMBS + 1)

/* A number, with zeros above its length. */
typedef struct {
  uint64_t limb[ROOM];
} number;

static number awkward_number(size_t length) {
  number x = {{0}};
  for (size_t i = 0; i < length; i++) {
    uint64_t dice = random_u64() % 4;
    x.limb[i] = dice < 2 ? awkward_word() : dice == 2 ? 0 : UINT64_MAX;
  }
  return x;
}

static uint32_t digit_of(const number *x, size_t i) {
  return (uint32_t)(x->limb[i / 2] >> i % 2 * 32);
}

/* a * b + c. */
static number schoolbook(number a, number b, number c) {
  number out = {{0}};
  uint64_t carry = 0;
  for (size_t k = 0; k < 2 * ROOM; k++) {
    uint64_t low = carry + digit_of(&c, k), high = 0;
    for (size_t i = 0; i <= k; i++) {
      uint64_t product = (uint64_t)digit_of(&a, i) * digit_of(&b, k - i);
      low += (uint32_t)product, high += product >> 32;
    }
    out.limb[k / 2] |= (uint64_t)(uint32_t)low << k % 2 * 32;
    carry = high + (low >> 32);
  }
  return out;
}

static bool equal(number a, number b) {
  return memcmp(&a, &b, sizeof a) == 0;
}

static bool is_below(number a, number b) {
  size_t i = ROOM - 1;
  while (i > 0 && a.limb[i] == b.limb[i])
    i--;
  return a.limb[i] < b.limb[i];
}

#define FIRST(length, x) ((hg_limbs){(x).limb, length})

static void check_add_sub(size_t n) {
  number a = awkward_number(n), b = awkward_number(n), one = {{1}}, out = {{0}};
  bool carry = hg_limbs_add(FIRST(n, out), FIRST(n, a), FIRST(n, b));
  out.limb[n] = carry;
  CHECK(equal(out, schoolbook(a, one, b)), "add, %zu limbs", n);
  out.limb[n] = 0;
  bool borrow = hg_limbs_sub(FIRST(n, out), FIRST(n, out), FIRST(n, b));
  CHECK(equal(out, a) && borrow == carry, "sub, %zu limbs", n);
}

static void check_mul_add(size_t m, size_t n) {
  size_t addend_length = (size_t)(random_u64() % (m + n + 1));
  number a = awkward_number(m), b = awkward_number(n), c = awkward_number(addend_length), out = c;
  bool carry =
      hg_limbs_mul_add(FIRST(m + n, out), FIRST(m, a), FIRST(n, b), FIRST(addend_length, out));
  out.limb[m + n] = carry;
  CHECK(equal(out, schoolbook(a, b, c)), "mul_add, %zu by %zu limbs", m, n);
}

static void check_divide(size_t m, size_t n) {
  number a = awkward_number(m + n), b = awkward_number(n), work = a, copy = b;
  number quotient = {{0}}, remainder = {{0}};
  hg_limbs divisor = hg_limbs_trim(FIRST(n, copy));
  if (divisor.length == 0)
    return;
  hg_limbs_divide(FIRST(m + n + 1, work), divisor);
  memcpy(remainder.limb, work.limb, 8 * divisor.length);
  memcpy(quotient.limb, work.limb + divisor.length, 8 * (ROOM - divisor.length));
  CHECK(equal(a, schoolbook(quotient, b, remainder)) && is_below(remainder, b),
        "divide, %zu by %zu limbs", m + n, n);
}

int main(void) {
  for (size_t round = 0; round < 30; round++)
    for (size_t m = 0; m <= MAX_LIMBS; m++)
      for (size_t n = 0; n <= MAX_LIMBS; n++) {
        check_add_sub(n);
        check_mul_add(m, n);
        check_divide(m, n);
      }
  return 0;
}
