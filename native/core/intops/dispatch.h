/* Choosing a tier at build time, by preference or by name. The tiers are pure, intrinsics, inline_c
 * and inline_asm. An operation is named with its type, as in u64_carrying_add. */
#ifndef HAGANE_INTOPS_DISPATCH_H
#define HAGANE_INTOPS_DISPATCH_H

#include "impl/inline_asm.h"
#include "impl/inline_c.h"
#include "impl/intrinsics.h"
#include "impl/pure.h"

/* 1 if this build has the operation in that tier, otherwise 0. Works in #if. */
#define HAGANE_HAS(tier, operation) \
  HGI_SECOND((HGI_HAS_##tier##_##operation, HGI_SECOND((HGI_COMPLETE_##tier, 0, ~)), ~))

/* One tier's function: HAGANE_TIER(pure, u64_carrying_add)(a, b, carry). If this build lacks it, a
 * compile error says why. */
#define HAGANE_TIER(tier, operation)                         \
  HGI_IF(                                                    \
      HAGANE_HAS(tier, operation), hgi_##tier##_##operation, \
      (HGI_REFUSE("hagane: no " #tier " " #operation ": " HGI_WHY_##tier), hgi_pure_##operation))

/* The tier that an operation's dispatcher picked, as a string. */
#define HAGANE_TIER_OF(operation) HGI_STRING(HGI_PICK(operation))

/* The body of a dispatcher: calls the first tier of HGI_ORDER_<operation> that this build has. */
#if defined(HGI_AT_COMPILE_TIME)
#define HGI_DISPATCH(operation, arguments)              \
  (HGI_AT_COMPILE_TIME ? hgi_pure_##operation arguments \
                       : HGI_FUNCTION(HGI_PICK(operation), operation) arguments)
#else
#define HGI_DISPATCH(operation, arguments) HGI_FUNCTION(HGI_PICK(operation), operation) arguments
#endif

#define HGI_PICK(operation) HGI_FIRST((operation, HGI_ORDER_##operation, pure, pure, pure))
#define HGI_FIRST_OF(operation, a, b, c, ...) \
  HGI_IF(HAGANE_HAS(a, operation), a,         \
         HGI_IF(HAGANE_HAS(b, operation), b, HGI_IF(HAGANE_HAS(c, operation), c, pure)))

#define HGI_COMPLETE_pure HGI_YES

/* Lists travel in parentheses and are scanned once more, as MSVC's older preprocessor needs. */
#define HGI_FIRST(list) HGI_RESCAN(HGI_FIRST_OF list)
#define HGI_SECOND(list) HGI_RESCAN(HGI_SECOND_OF list)
#define HGI_SECOND_OF(first, second, ...) second
#define HGI_RESCAN(tokens) tokens

#define HGI_IF(bit, yes, no) HGI_PASTE(HGI_IF_, bit)(yes, no)
#define HGI_IF_1(yes, no) yes
#define HGI_IF_0(yes, no) no
#define HGI_PASTE(a, b) HGI_PASTE_NOW(a, b)
#define HGI_PASTE_NOW(a, b) a##b
#define HGI_FUNCTION(tier, operation) HGI_FUNCTION_NOW(tier, operation)
#define HGI_FUNCTION_NOW(tier, operation) hgi_##tier##_##operation
#define HGI_STRING(tokens) HGI_STRING_NOW(tokens)
#define HGI_STRING_NOW(tokens) #tokens

/* An expression that does not compile. */
#if defined(__cplusplus)
#define HGI_REFUSE(message)        \
  (void)[] {                       \
    static_assert(false, message); \
  }
#else
#define HGI_REFUSE(message)     \
  (void)sizeof(struct {         \
    _Static_assert(0, message); \
    char unused;                \
  })
#endif

#endif
