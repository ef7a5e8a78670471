/* MemorySanitizer reports any secret that enters a builtin that it has no model for. Its build
 * reads this file first, which puts plain C in the place of those that the core uses. */
#ifndef HG_MSAN_BUILTINS_H
#define HG_MSAN_BUILTINS_H

/* The flag comes from comparisons, since MemorySanitizer does not follow a carry. */
#define HG_MSAN_CARRY_CHAIN(op, wrapped, bits, flag, a, b, out)                              \
  __extension__({                                                                            \
    __UINT##bits##_TYPE__ before = (a), between = before op(b), after = between op !!(flag); \
    *(out) = after;                                                                          \
    (unsigned char)((between wrapped before) | (after wrapped between));                     \
  })

#define __builtin_ia32_addcarryx_u32(...) HG_MSAN_CARRY_CHAIN(+, <, 32, __VA_ARGS__)
#define __builtin_ia32_addcarryx_u64(...) HG_MSAN_CARRY_CHAIN(+, <, 64, __VA_ARGS__)
#define __builtin_ia32_subborrow_u32(...) HG_MSAN_CARRY_CHAIN(-, >, 32, __VA_ARGS__)
#define __builtin_ia32_subborrow_u64(...) HG_MSAN_CARRY_CHAIN(-, >, 64, __VA_ARGS__)

/* These give other values, but the secret flows through them in the same way. */
#define __builtin_ia32_sha1rnds4(a, b, round) ((a) ^ (b))
#define __builtin_ia32_pternlogq128_mask(a, b, c, table, mask) ((a) ^ (b) ^ (c))
#define __builtin_ia32_pternlogq512_mask(a, b, c, table, mask) ((a) ^ (b) ^ (c))

#endif
