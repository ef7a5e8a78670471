/* The structs that operations return by value. */
#ifndef HAGANE_INTOPS_RESULTS_H
#define HAGANE_INTOPS_RESULTS_H

#include <stdbool.h>
#include <stdint.h>

/* For each type T of u32, u64, i32 and i64. The low word of a signed product is unsigned. */
#define HGI_DEFINE_RESULTS(T, word, unsigned_word) \
  typedef struct {                                 \
    word result;                                   \
    bool carry;                                    \
  } hagane_##T##_carried;                          \
  typedef struct {                                 \
    word result;                                   \
    bool borrow;                                   \
  } hagane_##T##_borrowed;                         \
  typedef struct {                                 \
    word result;                                   \
    bool overflow;                                 \
  } hagane_##T##_overflowed;                       \
  typedef struct {                                 \
    word hi;                                       \
    unsigned_word lo;                              \
  } hagane_##T##_wide;

HGI_DEFINE_RESULTS(u32, uint32_t, uint32_t)
HGI_DEFINE_RESULTS(u64, uint64_t, uint64_t)
HGI_DEFINE_RESULTS(i32, int32_t, uint32_t)
HGI_DEFINE_RESULTS(i64, int64_t, uint64_t)

/* Three words, the most significant first. */
typedef struct {
  uint32_t hi, mid, lo;
} hagane_u32_triple;
typedef struct {
  uint64_t hi, mid, lo;
} hagane_u64_triple;

/* What a division gives. */
typedef struct {
  uint32_t quotient, remainder;
} hagane_u32_divided;
typedef struct {
  uint64_t quotient, remainder;
} hagane_u64_divided;

#endif
