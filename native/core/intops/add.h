/* Addition. */
#ifndef HAGANE_INTOPS_ADD_H
#define HAGANE_INTOPS_ADD_H

#include "dispatch.h"

/* a + b, wrapped, and whether the exact value does not fit. */
#define HGI_ORDER_u32_overflowing_add intrinsics, pure
#define HGI_ORDER_u64_overflowing_add intrinsics, pure
#define HGI_ORDER_i32_overflowing_add intrinsics, pure
#define HGI_ORDER_i64_overflowing_add intrinsics, pure

HGI_CONSTEXPR hagane_u32_overflowed hagane_u32_overflowing_add(uint32_t a, uint32_t b) {
  return HGI_DISPATCH(u32_overflowing_add, (a, b));
}
HGI_CONSTEXPR hagane_u64_overflowed hagane_u64_overflowing_add(uint64_t a, uint64_t b) {
  return HGI_DISPATCH(u64_overflowing_add, (a, b));
}
HGI_CONSTEXPR hagane_i32_overflowed hagane_i32_overflowing_add(int32_t a, int32_t b) {
  return HGI_DISPATCH(i32_overflowing_add, (a, b));
}
HGI_CONSTEXPR hagane_i64_overflowed hagane_i64_overflowing_add(int64_t a, int64_t b) {
  return HGI_DISPATCH(i64_overflowing_add, (a, b));
}

/* a + b, or the limit of the type that it passes. */
#define HGI_ORDER_u32_saturating_add inline_asm, intrinsics, pure
#define HGI_ORDER_u64_saturating_add inline_asm, intrinsics, pure
#define HGI_ORDER_i32_saturating_add inline_asm, intrinsics, pure
#define HGI_ORDER_i64_saturating_add inline_asm, intrinsics, pure

HGI_CONSTEXPR uint32_t hagane_u32_saturating_add(uint32_t a, uint32_t b) {
  return HGI_DISPATCH(u32_saturating_add, (a, b));
}
HGI_CONSTEXPR uint64_t hagane_u64_saturating_add(uint64_t a, uint64_t b) {
  return HGI_DISPATCH(u64_saturating_add, (a, b));
}
HGI_CONSTEXPR int32_t hagane_i32_saturating_add(int32_t a, int32_t b) {
  return HGI_DISPATCH(i32_saturating_add, (a, b));
}
HGI_CONSTEXPR int64_t hagane_i64_saturating_add(int64_t a, int64_t b) {
  return HGI_DISPATCH(i64_saturating_add, (a, b));
}

/* a + b + carry, wrapped, and whether the exact value does not fit. */
#define HGI_ORDER_u32_carrying_add intrinsics, inline_asm, pure
#define HGI_ORDER_u64_carrying_add intrinsics, inline_c, pure
#define HGI_ORDER_i32_carrying_add inline_asm, intrinsics, pure
#define HGI_ORDER_i64_carrying_add inline_asm, intrinsics, pure

HGI_CONSTEXPR hagane_u32_carried hagane_u32_carrying_add(uint32_t a, uint32_t b, bool carry) {
  return HGI_DISPATCH(u32_carrying_add, (a, b, carry));
}
HGI_CONSTEXPR hagane_u64_carried hagane_u64_carrying_add(uint64_t a, uint64_t b, bool carry) {
  return HGI_DISPATCH(u64_carrying_add, (a, b, carry));
}
HGI_CONSTEXPR hagane_i32_carried hagane_i32_carrying_add(int32_t a, int32_t b, bool carry) {
  return HGI_DISPATCH(i32_carrying_add, (a, b, carry));
}
HGI_CONSTEXPR hagane_i64_carried hagane_i64_carrying_add(int64_t a, int64_t b, bool carry) {
  return HGI_DISPATCH(i64_carrying_add, (a, b, carry));
}

/* The flag of carrying_add alone. */
#define HGI_ORDER_u32_carry intrinsics, inline_asm, pure
#define HGI_ORDER_u64_carry intrinsics, inline_asm, pure
#define HGI_ORDER_i32_carry inline_asm, intrinsics, pure
#define HGI_ORDER_i64_carry inline_asm, intrinsics, pure

HGI_CONSTEXPR bool hagane_u32_carry(uint32_t a, uint32_t b, bool carry) {
  return HGI_DISPATCH(u32_carry, (a, b, carry));
}
HGI_CONSTEXPR bool hagane_u64_carry(uint64_t a, uint64_t b, bool carry) {
  return HGI_DISPATCH(u64_carry, (a, b, carry));
}
HGI_CONSTEXPR bool hagane_i32_carry(int32_t a, int32_t b, bool carry) {
  return HGI_DISPATCH(i32_carry, (a, b, carry));
}
HGI_CONSTEXPR bool hagane_i64_carry(int64_t a, int64_t b, bool carry) {
  return HGI_DISPATCH(i64_carry, (a, b, carry));
}

#endif
