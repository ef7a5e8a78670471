/* The tests' own arithmetic: 256-bit two's complement in 32-bit digits, with no use of intops. */
#ifndef HG_TEST_EXACT_H
#define HG_TEST_EXACT_H

#include "../check.h"

#define DIGITS 8

typedef struct {
  uint32_t digit[DIGITS];
} exact;

typedef struct {
  unsigned bits;
  bool is_signed;
} word_type;

/* The low bits of `word`, read as that type. */
static inline exact exact_of(word_type type, uint64_t word) {
  exact x = {{(uint32_t)word, (uint32_t)(word >> 32)}};
  bool negative = type.is_signed && (word >> (type.bits - 1) & 1);
  for (size_t i = type.bits / 32; i < DIGITS; i++)
    x.digit[i] = negative ? UINT32_MAX : 0;
  return x;
}

static inline exact small(int64_t value) {
  return exact_of((word_type){64, true}, (uint64_t)value);
}

/* a * b + c. */
static inline exact fused(exact a, exact b, exact c) {
  for (size_t i = 0; i < DIGITS; i++) {
    uint64_t carry = 0;
    for (size_t j = 0; b.digit[i] != 0 && i + j < DIGITS; j++) {
      carry += (uint64_t)a.digit[j] * b.digit[i] + c.digit[i + j];
      c.digit[i + j] = (uint32_t)carry;
      carry >>= 32;
    }
  }
  return c;
}

static inline exact plus(exact a, exact b) {
  return fused(b, small(1), a);
}

static inline exact minus(exact a, exact b) {
  return fused(small(-1), b, a);
}

/* hi * 2^bits + lo. */
static inline exact joined(unsigned bits, exact hi, exact lo) {
  exact base = small(0);
  base.digit[bits / 32] = 1;
  return fused(hi, base, lo);
}

/* Word number `index`, extended to 64 bits as the type would be. */
static inline uint64_t word_of(word_type type, exact x, size_t index) {
  const uint32_t *digit = x.digit + index * type.bits / 32;
  exact word = exact_of(type, (uint64_t)digit[1] << 32 | digit[0]);
  return (uint64_t)word.digit[1] << 32 | word.digit[0];
}

static inline bool same(exact a, exact b) {
  return memcmp(&a, &b, sizeof a) == 0;
}

static inline bool is_negative(exact x) {
  return x.digit[DIGITS - 1] >> 31;
}

/* Random, but often with halves that are at or near 0, the top bit or all ones. */
static inline uint64_t awkward_word(void) {
  uint64_t word = 0;
  for (int half = 0; half < 2; half++) {
    uint64_t dice = random_u64();
    uint32_t near = (dice & 4 ? 0x80000000 : 0) + (uint32_t)(dice >> 3 & 3) - 2;
    word = word << 32 | (dice & 3 ? near : (uint32_t)(dice >> 32));
  }
  return word;
}

#endif
