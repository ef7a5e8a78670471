/* Wiping and comparing secrets in ways that the optimiser has to respect. */
#ifndef HG_SECRET_H
#define HG_SECRET_H

#include <string.h>

#include "config.h"

HG_INLINE void hg_wipe(void *memory, size_t length) {
#if HG_INLINE_ASM
  /* For a known length past this, GCC picks `rep stos`, which is slow to start. */
  if (__builtin_constant_p(length) && length > 80)
    __asm__("" : "+r"(length));
  memset(memory, 0, length);
  __asm__ __volatile__("" : : "r"(memory) : "memory");
#else
  static void *(*const volatile opaque_memset)(void *, int, size_t) = memset;
  opaque_memset(memory, 0, length);
#endif
}

/* Returns x, but hides what is known about it, so that a mask cannot become a branch. */
HG_INLINE uint64_t hg_opaque(uint64_t x) {
#if HG_INLINE_ASM && UINTPTR_MAX == UINT64_MAX
  __asm__("" : "+r"(x));
  return x;
#else
  volatile uint64_t copy = x;
  return copy;
#endif
}

/* The time depends on the length alone. */
HG_INLINE bool hg_equal(const uint8_t *a, const uint8_t *b, size_t length) {
  uint64_t difference = 0;
  size_t i = 0;
  for (; length - i >= 8; i += 8) {
    uint64_t x, y;
    memcpy(&x, a + i, 8);
    memcpy(&y, b + i, 8);
    difference = hg_opaque(difference | (x ^ y));
  }
  for (; i < length; i++)
    difference = hg_opaque(difference | (uint64_t)(a[i] ^ b[i]));
  return ((difference | (0 - difference)) >> 63) ^ 1;
}

#endif
