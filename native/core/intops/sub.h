/* Subtraction. */
#ifndef HAGANE_INTOPS_SUB_H
#define HAGANE_INTOPS_SUB_H

#include "dispatch.h"

/* a - b, wrapped, and whether the exact value does not fit. */
#define HGI_ORDER_u32_overflowing_sub intrinsics, pure
#define HGI_ORDER_u64_overflowing_sub intrinsics, pure
#define HGI_ORDER_i32_overflowing_sub intrinsics, pure
#define HGI_ORDER_i64_overflowing_sub intrinsics, pure

HGI_CONSTEXPR hagane_u32_overflowed hagane_u32_overflowing_sub(uint32_t a, uint32_t b) {
  return HGI_DISPATCH(u32_overflowing_sub, (a, b));
}
HGI_CONSTEXPR hagane_u64_overflowed hagane_u64_overflowing_sub(uint64_t a, uint64_t b) {
  return HGI_DISPATCH(u64_overflowing_sub, (a, b));
}
HGI_CONSTEXPR hagane_i32_overflowed hagane_i32_overflowing_sub(int32_t a, int32_t b) {
  return HGI_DISPATCH(i32_overflowing_sub, (a, b));
}
HGI_CONSTEXPR hagane_i64_overflowed hagane_i64_overflowing_sub(int64_t a, int64_t b) {
  return HGI_DISPATCH(i64_overflowing_sub, (a, b));
}

/* a - b, or the limit of the type that it passes. */
#define HGI_ORDER_u32_saturating_sub inline_asm, intrinsics, pure
#define HGI_ORDER_u64_saturating_sub inline_asm, intrinsics, pure
#define HGI_ORDER_i32_saturating_sub inline_asm, intrinsics, pure
#define HGI_ORDER_i64_saturating_sub inline_asm, intrinsics, pure

HGI_CONSTEXPR uint32_t hagane_u32_saturating_sub(uint32_t a, uint32_t b) {
  return HGI_DISPATCH(u32_saturating_sub, (a, b));
}
HGI_CONSTEXPR uint64_t hagane_u64_saturating_sub(uint64_t a, uint64_t b) {
  return HGI_DISPATCH(u64_saturating_sub, (a, b));
}
HGI_CONSTEXPR int32_t hagane_i32_saturating_sub(int32_t a, int32_t b) {
  return HGI_DISPATCH(i32_saturating_sub, (a, b));
}
HGI_CONSTEXPR int64_t hagane_i64_saturating_sub(int64_t a, int64_t b) {
  return HGI_DISPATCH(i64_saturating_sub, (a, b));
}

/* a - b - borrow, wrapped, and whether the exact value does not fit. */
#define HGI_ORDER_u32_borrowing_sub intrinsics, inline_asm, pure
#define HGI_ORDER_u64_borrowing_sub intrinsics, inline_asm, inline_c, pure
#define HGI_ORDER_i32_borrowing_sub inline_asm, intrinsics, pure
#define HGI_ORDER_i64_borrowing_sub inline_asm, intrinsics, pure

HGI_CONSTEXPR hagane_u32_borrowed hagane_u32_borrowing_sub(uint32_t a, uint32_t b, bool borrow) {
  return HGI_DISPATCH(u32_borrowing_sub, (a, b, borrow));
}
HGI_CONSTEXPR hagane_u64_borrowed hagane_u64_borrowing_sub(uint64_t a, uint64_t b, bool borrow) {
  return HGI_DISPATCH(u64_borrowing_sub, (a, b, borrow));
}
HGI_CONSTEXPR hagane_i32_borrowed hagane_i32_borrowing_sub(int32_t a, int32_t b, bool borrow) {
  return HGI_DISPATCH(i32_borrowing_sub, (a, b, borrow));
}
HGI_CONSTEXPR hagane_i64_borrowed hagane_i64_borrowing_sub(int64_t a, int64_t b, bool borrow) {
  return HGI_DISPATCH(i64_borrowing_sub, (a, b, borrow));
}

/* The flag of borrowing_sub alone. */
#define HGI_ORDER_u32_borrow intrinsics, inline_asm, pure
#define HGI_ORDER_u64_borrow intrinsics, inline_asm, pure
#define HGI_ORDER_i32_borrow inline_asm, intrinsics, pure
#define HGI_ORDER_i64_borrow inline_asm, intrinsics, pure

HGI_CONSTEXPR bool hagane_u32_borrow(uint32_t a, uint32_t b, bool borrow) {
  return HGI_DISPATCH(u32_borrow, (a, b, borrow));
}
HGI_CONSTEXPR bool hagane_u64_borrow(uint64_t a, uint64_t b, bool borrow) {
  return HGI_DISPATCH(u64_borrow, (a, b, borrow));
}
HGI_CONSTEXPR bool hagane_i32_borrow(int32_t a, int32_t b, bool borrow) {
  return HGI_DISPATCH(i32_borrow, (a, b, borrow));
}
HGI_CONSTEXPR bool hagane_i64_borrow(int64_t a, int64_t b, bool borrow) {
  return HGI_DISPATCH(i64_borrow, (a, b, borrow));
}

#endif
