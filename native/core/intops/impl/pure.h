/* The pure tier: every operation in standard C. Flags come from bit formulas, since a compiler may
 * branch on a comparison. */
#ifndef HAGANE_INTOPS_IMPL_PURE_H
#define HAGANE_INTOPS_IMPL_PURE_H

#include "derive.h"

#define HGI_TOP_BIT(W, x) (((x) >> (W - 1)) != 0)

#define HGI_DEFINE_PURE_OVERFLOWING(T, word)                                             \
  HGI_CONSTEXPR hagane_##T##_overflowed hgi_pure_##T##_overflowing_add(word a, word b) { \
    hagane_##T##_carried sum = hgi_pure_##T##_carrying_add(a, b, false);                 \
    hagane_##T##_overflowed out = {sum.result, sum.carry};                               \
    return out;                                                                          \
  }                                                                                      \
  HGI_CONSTEXPR hagane_##T##_overflowed hgi_pure_##T##_overflowing_sub(word a, word b) { \
    hagane_##T##_borrowed difference = hgi_pure_##T##_borrowing_sub(a, b, false);        \
    hagane_##T##_overflowed out = {difference.result, difference.borrow};                \
    return out;                                                                          \
  }

#define HGI_DEFINE_PURE_ADD_SUB(W)                                                                 \
  HGI_CONSTEXPR hagane_u##W##_carried hgi_pure_u##W##_carrying_add(uint##W##_t a, uint##W##_t b,   \
                                                                   bool carry) {                   \
    uint##W##_t sum = a + b + carry;                                                               \
    hagane_u##W##_carried out = {sum, HGI_TOP_BIT(W, (a & b) | ((a | b) & ~sum))};                 \
    return out;                                                                                    \
  }                                                                                                \
  HGI_CONSTEXPR hagane_u##W##_borrowed hgi_pure_u##W##_borrowing_sub(uint##W##_t a, uint##W##_t b, \
                                                                     bool borrow) {                \
    uint##W##_t difference = a - b - borrow;                                                       \
    hagane_u##W##_borrowed out = {difference, HGI_TOP_BIT(W, (~a & b) | ((~a | b) & difference))}; \
    return out;                                                                                    \
  }                                                                                                \
  HGI_CONSTEXPR hagane_i##W##_carried hgi_pure_i##W##_carrying_add(int##W##_t a, int##W##_t b,     \
                                                                   bool carry) {                   \
    uint##W##_t x = (uint##W##_t)a, y = (uint##W##_t)b, sum = x + y + carry;                       \
    hagane_i##W##_carried out = {(int##W##_t)sum, HGI_TOP_BIT(W, (x ^ sum) & (y ^ sum))};          \
    return out;                                                                                    \
  }                                                                                                \
  HGI_CONSTEXPR hagane_i##W##_borrowed hgi_pure_i##W##_borrowing_sub(int##W##_t a, int##W##_t b,   \
                                                                     bool borrow) {                \
    uint##W##_t x = (uint##W##_t)a, y = (uint##W##_t)b, difference = x - y - borrow;               \
    hagane_i##W##_borrowed out = {(int##W##_t)difference,                                          \
                                  HGI_TOP_BIT(W, (x ^ y) & (x ^ difference))};                     \
    return out;                                                                                    \
  }                                                                                                \
  HGI_DEFINE_FLAGS(HGI_CONSTEXPR, pure, u##W, uint##W##_t)                                         \
  HGI_DEFINE_FLAGS(HGI_CONSTEXPR, pure, i##W, int##W##_t)                                          \
  HGI_DEFINE_PURE_OVERFLOWING(u##W, uint##W##_t)                                                   \
  HGI_DEFINE_PURE_OVERFLOWING(i##W, int##W##_t)                                                    \
  HGI_DEFINE_SATURATING(HGI_CONSTEXPR, pure, W)

HGI_DEFINE_PURE_ADD_SUB(32)
HGI_DEFINE_PURE_ADD_SUB(64)

/* With M = 2^32 - 1, M * M + M + M = 2^64 - 1. */
HGI_CONSTEXPR hagane_u32_wide hgi_pure_u32_widening_mul_add2(uint32_t a, uint32_t b, uint32_t c,
                                                             uint32_t d) {
  uint64_t sum = (uint64_t)a * b + c + d;
  hagane_u32_wide out = {(uint32_t)(sum >> 32), (uint32_t)sum};
  return out;
}

/* Four partial products. Each takes two 32-bit addends, so by the bound above none overflows. */
HGI_CONSTEXPR hagane_u64_wide hgi_pure_u64_widening_mul_add2(uint64_t a, uint64_t b, uint64_t c,
                                                             uint64_t d) {
  uint32_t a0 = (uint32_t)a, a1 = (uint32_t)(a >> 32), b0 = (uint32_t)b, b1 = (uint32_t)(b >> 32);
  uint64_t low = (uint64_t)a0 * b0 + (uint32_t)c + (uint32_t)d;
  uint64_t left = (uint64_t)a1 * b0 + (c >> 32) + (low >> 32);
  uint64_t right = (uint64_t)a0 * b1 + (d >> 32) + (uint32_t)left;
  hagane_u64_wide out = {(uint64_t)a1 * b1 + (left >> 32) + (right >> 32),
                         right << 32 | (uint32_t)low};
  return out;
}

#define HGI_DEFINE_PURE_MUL(W)                                                                    \
  HGI_CONSTEXPR hagane_u##W##_wide hgi_pure_u##W##_widening_mul_add(uint##W##_t a, uint##W##_t b, \
                                                                    uint##W##_t c) {              \
    return hgi_pure_u##W##_widening_mul_add2(a, b, c, 0);                                         \
  }                                                                                               \
  HGI_CONSTEXPR hagane_u##W##_wide hgi_pure_u##W##_widening_mul(uint##W##_t a, uint##W##_t b) {   \
    return hgi_pure_u##W##_widening_mul_add2(a, b, 0, 0);                                         \
  }

HGI_DEFINE_PURE_MUL(32)
HGI_DEFINE_PURE_MUL(64)

HGI_CONSTEXPR hagane_i32_wide hgi_pure_i32_widening_mul(int32_t a, int32_t b) {
  uint64_t product = (uint64_t)((int64_t)a * b);
  hagane_i32_wide out = {(int32_t)(product >> 32), (uint32_t)product};
  return out;
}

/* Read as unsigned, a negative factor is 2^64 too large, which adds the other factor to hi. */
HGI_CONSTEXPR hagane_i64_wide hgi_pure_i64_widening_mul(int64_t a, int64_t b) {
  uint64_t x = (uint64_t)a, y = (uint64_t)b;
  hagane_u64_wide product = hgi_pure_u64_widening_mul(x, y);
  uint64_t excess = (y & HGI_MASK(64, x >> 63)) + (x & HGI_MASK(64, y >> 63));
  hagane_i64_wide out = {(int64_t)(product.hi - excess), product.lo};
  return out;
}

HGI_CONSTEXPR hagane_u32_divided hgi_pure_u32_narrowing_div(uint32_t hi, uint32_t lo,
                                                            uint32_t divisor) {
  hagane_u32_divided out = {UINT32_MAX, UINT32_MAX};
  if (hi < divisor) {
    uint64_t dividend = (uint64_t)hi << 32 | lo;
    out.quotient = (uint32_t)(dividend / divisor);
    out.remainder = (uint32_t)(dividend % divisor);
  }
  return out;
}

/* x is not 0. */
HGI_CONSTEXPR unsigned hgi_leading_zeros(uint64_t x) {
  unsigned count = 0;
  for (unsigned step = 32; step > 0; step /= 2) {
    unsigned shift = x >> (64 - step) == 0 ? step : 0;
    x <<= shift;
    count += shift;
  }
  return count;
}

/* One 32-bit digit of Knuth's algorithm D: (top * 2^32 + next) / divisor, where top < divisor and
 * the divisor's top bit is set. The estimate from the divisor's upper half is at most 2 too large.
 */
HGI_CONSTEXPR hagane_u64_divided hgi_divide_digit(uint64_t top, uint32_t next, uint64_t divisor) {
  uint64_t upper = divisor >> 32, digit = top / upper;
  uint64_t available = (top % upper) << 32 | next, needed = digit * (uint32_t)divisor;
  if (needed > available)
    digit -= needed - available > divisor ? 2 : 1;
  hagane_u64_divided out = {digit, (top << 32 | next) - digit * divisor};
  return out;
}

HGI_CONSTEXPR hagane_u64_divided hgi_pure_u64_narrowing_div(uint64_t hi, uint64_t lo,
                                                            uint64_t divisor) {
  hagane_u64_divided out = {UINT64_MAX, UINT64_MAX};
  if (hi < divisor) {
    unsigned shift = hgi_leading_zeros(divisor);
    divisor <<= shift;
    hi = hi << shift | lo >> 1 >> (63 - shift); /* in two steps, as shift may be 0 */
    lo <<= shift;
    hagane_u64_divided first = hgi_divide_digit(hi, (uint32_t)(lo >> 32), divisor);
    hagane_u64_divided second = hgi_divide_digit(first.remainder, (uint32_t)lo, divisor);
    out.quotient = first.quotient << 32 | second.quotient;
    out.remainder = second.remainder >> shift;
  }
  return out;
}

HGI_DEFINE_COMPOSITE(hgi_pure, hgi_pure, 32)
HGI_DEFINE_COMPOSITE(hgi_pure, hgi_pure, 64)

#endif
