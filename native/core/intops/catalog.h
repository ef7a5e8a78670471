/* Every operation in every tier behind one signature, for the addon, the tests and the benchmark.
 * C only, and not part of the public interface. */
#ifndef HAGANE_INTOPS_CATALOG_H
#define HAGANE_INTOPS_CATALOG_H

#include "intops.h"

#define HGI_MAX_INPUTS 5
#define HGI_MAX_OUTPUTS 3

/* Inputs are cut to the operation's type. Outputs come in the order of their struct's members,
 * signed ones sign-extended. `out` may be `in`. */
typedef void hgi_adapter(const uint64_t *in, uint64_t *out);

/* Expands X(tier, family, type, operation, inputs, result) for whatever this build has. The tier of
 * a dispatcher is `dispatch`. */
#define HGI_CATALOG(X)                                         \
  HGI_ALL_TYPES(X, add, overflowing_add, 2, overflowed)        \
  HGI_ALL_TYPES(X, add, saturating_add, 2, word)               \
  HGI_ALL_TYPES(X, add, carrying_add, 2_and_flag, carried)     \
  HGI_ALL_TYPES(X, add, carry, 2_and_flag, flag)               \
  HGI_ALL_TYPES(X, sub, overflowing_sub, 2, overflowed)        \
  HGI_ALL_TYPES(X, sub, saturating_sub, 2, word)               \
  HGI_ALL_TYPES(X, sub, borrowing_sub, 2_and_flag, borrowed)   \
  HGI_ALL_TYPES(X, sub, borrow, 2_and_flag, flag)              \
  HGI_ALL_TYPES(X, mul, widening_mul, 2, wide)                 \
  HGI_UNSIGNED_TYPES(X, muladd, widening_mul_add, 3, wide)     \
  HGI_UNSIGNED_TYPES(X, muladd, widening_mul_add2, 4, wide)    \
  HGI_UNSIGNED_TYPES(X, division, narrowing_div, 3, divided)   \
  HGI_UNSIGNED_TYPES(X, composite, mul_double_add2, 5, triple) \
  HGI_UNSIGNED_TYPES(X, composite, mul_acc, 5, triple)

#define HGI_ALL_TYPES(X, family, operation, inputs, result) \
  HGI_UNSIGNED_TYPES(X, family, operation, inputs, result)  \
  HGI_ALL_TIERS(X, family, i32, operation, inputs, result)  \
  HGI_ALL_TIERS(X, family, i64, operation, inputs, result)
#define HGI_UNSIGNED_TYPES(X, family, operation, inputs, result) \
  HGI_ALL_TIERS(X, family, u32, operation, inputs, result)       \
  HGI_ALL_TIERS(X, family, u64, operation, inputs, result)
#define HGI_ALL_TIERS(X, family, T, operation, inputs, result)                              \
  X(dispatch, family, T, operation, inputs, result)                                         \
  X(pure, family, T, operation, inputs, result)                                             \
  HGI_WHERE_BUILT(X, intrinsics, T##_##operation)(intrinsics, family, T, operation, inputs, \
                                                  result)                                   \
      HGI_WHERE_BUILT(X, inline_c, T##_##operation)(inline_c, family, T, operation, inputs, \
                                                    result)                                 \
          HGI_WHERE_BUILT(X, inline_asm, T##_##operation)(inline_asm, family, T, operation, \
                                                          inputs, result)
#define HGI_WHERE_BUILT(X, tier, operation) HGI_IF(HAGANE_HAS(tier, operation), X, HGI_NOTHING)
#define HGI_NOTHING(tier, family, T, operation, inputs, result)

/* An X for HGI_CATALOG that defines each hgi_adapter, under the name HGI_ADAPTER gives. */
#define HGI_DEFINE_ADAPTER(tier, family, T, operation, inputs, result)                           \
  HGI_INLINE void HGI_ADAPTER(tier, T, operation)(const uint64_t *in, uint64_t *out) {           \
    HGI_STORE_##result(T, HGI_CALLEE_##tier(T##_##operation) HGI_INPUTS_##inputs(HGI_WORD_##T)); \
  }
#define HGI_ADAPTER(tier, T, operation) hgi_adapt_##tier##_##T##_##operation

#define HGI_CALLEE_dispatch(operation) hagane_##operation
#define HGI_CALLEE_pure(operation) HAGANE_TIER(pure, operation)
#define HGI_CALLEE_intrinsics(operation) HAGANE_TIER(intrinsics, operation)
#define HGI_CALLEE_inline_c(operation) HAGANE_TIER(inline_c, operation)
#define HGI_CALLEE_inline_asm(operation) HAGANE_TIER(inline_asm, operation)

#define HGI_WORD_u32 uint32_t
#define HGI_WORD_u64 uint64_t
#define HGI_WORD_i32 int32_t
#define HGI_WORD_i64 int64_t

#define HGI_INPUTS_2(word) ((word)in[0], (word)in[1])
#define HGI_INPUTS_2_and_flag(word) ((word)in[0], (word)in[1], (in[2] & 1) != 0)
#define HGI_INPUTS_3(word) ((word)in[0], (word)in[1], (word)in[2])
#define HGI_INPUTS_4(word) ((word)in[0], (word)in[1], (word)in[2], (word)in[3])
#define HGI_INPUTS_5(word) ((word)in[0], (word)in[1], (word)in[2], (word)in[3], (word)in[4])

#define HGI_STORE_word(T, call) out[0] = (uint64_t)call
#define HGI_STORE_flag(T, call) out[0] = call
#define HGI_STORE_overflowed(T, call) HGI_STORE_PAIR(T##_overflowed, result, overflow, call)
#define HGI_STORE_carried(T, call) HGI_STORE_PAIR(T##_carried, result, carry, call)
#define HGI_STORE_borrowed(T, call) HGI_STORE_PAIR(T##_borrowed, result, borrow, call)
#define HGI_STORE_wide(T, call) HGI_STORE_PAIR(T##_wide, hi, lo, call)
#define HGI_STORE_divided(T, call) HGI_STORE_PAIR(T##_divided, quotient, remainder, call)
#define HGI_STORE_triple(T, call) HGI_STORE_PAIR(T##_triple, hi, mid, call), out[2] = x.lo
#define HGI_STORE_PAIR(type, first, second, call) \
  hagane_##type x = call;                         \
  out[0] = (uint64_t)x.first, out[1] = (uint64_t)x.second

#endif
