/* Makes Clang on x86-64 Linux pass for MSVC, so that the code written for it runs. Include it
 * first, with -fms-extensions and either -D_M_X64 or -D_M_ARM64. */
#ifndef HG_AS_MSVC_INTRIN_H
#define HG_AS_MSVC_INTRIN_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <x86intrin.h>

/* Clang has these built in. */
unsigned long long _umul128(unsigned long long a, unsigned long long b, unsigned long long *hi);
unsigned long long __umulh(unsigned long long a, unsigned long long b);
long long __mulh(long long a, long long b);

/* It lacks this one, which faults where Microsoft's does. */
static inline unsigned long long _udiv128(unsigned long long hi, unsigned long long lo,
                                          unsigned long long divisor,
                                          unsigned long long *remainder) {
  __asm__ __volatile__("divq %2" : "+a"(lo), "+d"(hi) : "r"(divisor) : "cc");
  *remainder = hi;
  return lo;
}

#define _MSC_VER 1930
#undef __GNUC__
#undef __clang__
#undef __x86_64__
#undef __SIZEOF_INT128__

#endif
