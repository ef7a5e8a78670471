#include "limbs.h"

#include "intops/intops.h"

/* Compilers keep a carry in the processor's flag only in straight code, hence four limbs a turn. */
#define DEFINE_CHAIN(name, operation, result_type, flag_name)                    \
  HG_INLINE bool name##_step(uint64_t *out, uint64_t a, uint64_t b, bool flag) { \
    result_type x = operation(a, b, flag);                                       \
    *out = x.result;                                                             \
    return x.flag_name;                                                          \
  }                                                                              \
  bool name(hg_limbs out, hg_limbs a, hg_limbs b) {                              \
    bool flag = false;                                                           \
    size_t i = 0;                                                                \
    for (; out.length - i >= 4; i += 4) {                                        \
      flag = name##_step(out.data + i, a.data[i], b.data[i], flag);              \
      flag = name##_step(out.data + i + 1, a.data[i + 1], b.data[i + 1], flag);  \
      flag = name##_step(out.data + i + 2, a.data[i + 2], b.data[i + 2], flag);  \
      flag = name##_step(out.data + i + 3, a.data[i + 3], b.data[i + 3], flag);  \
    }                                                                            \
    for (; i < out.length; i++)                                                  \
      flag = name##_step(out.data + i, a.data[i], b.data[i], flag);              \
    return flag;                                                                 \
  }

DEFINE_CHAIN(hg_limbs_add, hagane_u64_carrying_add, hagane_u64_carried, carry)
DEFINE_CHAIN(hg_limbs_sub, hagane_u64_borrowing_sub, hagane_u64_borrowed, borrow)

HG_INLINE hagane_u64_triple accumulate(hagane_u64_triple sum, uint64_t a, uint64_t b) {
  return hagane_u64_mul_acc(sum.hi, sum.mid, sum.lo, a, b);
}

/* Comba's method: column k is the sum of a[i] * b[k - i]. It has fewer than 2^64 terms, so three
 * words hold it. */
bool hg_limbs_mul_add(hg_limbs out, hg_limbs a, hg_limbs b, hg_limbs c) {
  hagane_u64_triple sum = {0, 0, 0};
  for (size_t k = 0; k < out.length; k++) {
    size_t i = k < b.length ? 0 : k - b.length + 1, end = HG_MIN(k + 1, a.length);
    if (k < c.length)
      sum = accumulate(sum, c.data[k], 1);
    for (; i + 4 <= end; i += 4) {
      HG_UNROLL
      for (size_t j = 0; j < 4; j++)
        sum = accumulate(sum, a.data[i + j], b.data[k - i - j]);
    }
    for (; i < end; i++)
      sum = accumulate(sum, a.data[i], b.data[k - i]);
    out.data[k] = sum.lo;
    sum = (hagane_u64_triple){.hi = 0, .mid = sum.hi, .lo = sum.mid};
  }
  return sum.lo != 0;
}

hg_limbs hg_limbs_trim(hg_limbs x) {
  while (x.length > 0 && x.data[x.length - 1] == 0)
    x.length--;
  return x;
}

/* Both shifts take 0 to 63 bits, and move the neighbour in two steps as 64 is no valid count. */
static void shift_left(hg_limbs x, unsigned bits) {
  for (size_t i = x.length - 1; i > 0; i--)
    x.data[i] = x.data[i] << bits | x.data[i - 1] >> 1 >> (63 - bits);
  x.data[0] <<= bits;
}

static void shift_right(hg_limbs x, unsigned bits) {
  for (size_t i = 0; i + 1 < x.length; i++)
    x.data[i] = x.data[i] >> bits | x.data[i + 1] << 1 << (63 - bits);
  x.data[x.length - 1] >>= bits;
}

/* x -= y * factor over y's length. Returns what is owed by the limb above. */
static uint64_t subtract_multiple(uint64_t *x, hg_limbs y, uint64_t factor) {
  uint64_t owed = 0;
  for (size_t i = 0; i < y.length; i++) {
    hagane_u64_wide product = hagane_u64_widening_mul_add(y.data[i], factor, owed);
    hagane_u64_overflowed difference = hagane_u64_overflowing_sub(x[i], product.lo);
    x[i] = difference.result;
    owed = product.hi + difference.overflow; /* hi is all ones only where lo is 0 */
  }
  return owed;
}

/* The next quotient digit, or up to 2 more, from the limbs up to x[n]. The divisor's top bit is
 * set. Where the first estimate would not fit, the division gives all ones, which is the digit to
 * try. */
static uint64_t estimate_digit(const uint64_t *x, hg_limbs divisor) {
  size_t n = divisor.length;
  hagane_u64_divided guess = hagane_u64_narrowing_div(x[n], x[n - 1], divisor.data[n - 1]);
  if (n == 1)
    return guess.quotient;
  hagane_u64_wide needed = hagane_u64_widening_mul(guess.quotient, divisor.data[n - 2]);
  bool low_short = hagane_u64_borrow(x[n - 2], needed.lo, false);
  return guess.quotient - hagane_u64_borrow(guess.remainder, needed.hi, low_short);
}

/* Knuth's algorithm D. Each step frees the limb that then takes its digit. */
void hg_limbs_divide(hg_limbs work, hg_limbs divisor) {
  size_t n = divisor.length;
  unsigned bits = hgi_leading_zeros(divisor.data[n - 1]);
  shift_left(divisor, bits);
  shift_left(work, bits);
  for (size_t j = work.length - n; j-- > 0;) {
    hg_limbs window = {work.data + j, n};
    uint64_t top = window.data[n], digit = estimate_digit(window.data, divisor);
    for (top -= subtract_multiple(window.data, divisor, digit); top != 0; digit--)
      top += hg_limbs_add(window, window, divisor);
    window.data[n] = digit;
  }
  shift_right((hg_limbs){work.data, n}, bits);
}
