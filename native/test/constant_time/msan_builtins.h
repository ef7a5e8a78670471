/* MemorySanitizer reports any secret that enters a builtin that it has no model for. Its build
 * reads this file first, which puts plain C in the place of those that the core uses. */
#ifndef HG_MSAN_BUILTINS_H
#define HG_MSAN_BUILTINS_H

#define HG_MSAN_CARRY_CHAIN(op, bits, flag, a, b, out)                 \
  __extension__({                                                      \
    unsigned __int128 exact = (unsigned __int128)(a)op(b) op !!(flag); \
    *(out) = (unsigned long long)exact;                                \
    (unsigned char)(exact >> bits & 1);                                \
  })

#define __builtin_ia32_addcarryx_u32(...) HG_MSAN_CARRY_CHAIN(+, 32, __VA_ARGS__)
#define __builtin_ia32_addcarryx_u64(...) HG_MSAN_CARRY_CHAIN(+, 64, __VA_ARGS__)
#define __builtin_ia32_subborrow_u32(...) HG_MSAN_CARRY_CHAIN(-, 32, __VA_ARGS__)
#define __builtin_ia32_subborrow_u64(...) HG_MSAN_CARRY_CHAIN(-, 64, __VA_ARGS__)

#endif
