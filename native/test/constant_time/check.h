/* A memory checker reports every branch and address that depends on uninitialised memory. Calling
 * secrets uninitialised makes it report those that depend on a secret.
 *
 * Each C file in this folder is one program. It marks its secrets, runs the code, and marks what
 * may be known as public before it looks at it. A file named planted_* must be caught.
 *
 * MemorySanitizer does not follow a secret along carries: it loses one that is small enough in
 * `(x - 1) >> 63`, where `x == 0` keeps it, and in the high half of a product. `reveal` notices
 * when nothing is left. */
#ifndef HG_CONSTANT_TIME_CHECK_H
#define HG_CONSTANT_TIME_CHECK_H

#include "../check.h"

#ifdef HG_CHECK_WITH_MSAN
#include <sanitizer/msan_interface.h>

HG_INLINE void mark_secret(void *memory, size_t length) {
  __msan_poison(memory, length);
}

HG_INLINE void mark_public(void *memory, size_t length) {
  __msan_unpoison(memory, length);
}

HG_INLINE bool is_secret_byte(const uint8_t *byte) {
  return __msan_test_shadow(byte, 1) == 0;
}

/* Other code is Valgrind's to vouch for, as it follows carries. */
HG_INLINE bool must_follow_secrets(void) {
  return hg_cpu_has(HG_CPU_AVX512) || hg_cpu_has(HG_CPU_SHA) || hg_cpu_has(HG_CPU_VAES);
}

#else
#include <valgrind/memcheck.h>

HG_INLINE void mark_secret(void *memory, size_t length) {
  CHECK(RUNNING_ON_VALGRIND, "this program checks nothing outside Valgrind");
  (void)VALGRIND_MAKE_MEM_UNDEFINED(memory, length);
}

HG_INLINE void mark_public(void *memory, size_t length) {
  (void)VALGRIND_MAKE_MEM_DEFINED(memory, length);
}

HG_INLINE bool is_secret_byte(const uint8_t *byte) {
  uint8_t undefined_bits = 0;
  (void)VALGRIND_GET_VBITS(byte, &undefined_bits, 1);
  return undefined_bits != 0;
}

HG_INLINE bool must_follow_secrets(void) {
  return true;
}
#endif

HG_INLINE void random_secret(uint8_t *out, size_t length) {
  random_bytes(out, length);
  mark_secret(out, length);
}

/* Marks a result public, after checking that the checker followed the secret all the way to it. */
HG_INLINE void reveal(void *result, size_t length) {
  bool followed = length == 0;
  for (size_t i = 0; i < length && !followed; i++)
    followed = is_secret_byte((const uint8_t *)result + i);
  CHECK(followed || !must_follow_secrets(), "the checker lost track of the secret");
  mark_public(result, length);
}

/* As for_each_cpu_level. Valgrind runs the ADX instructions but leaves them out of CPUID. */
HG_INLINE void for_each_checked_level(void (*test)(const char *level)) {
  for_each_cpu_level(test);
#if HG_CPU_DISPATCH && !defined(HG_CHECK_WITH_MSAN)
  if (hg_cpu_has(HG_CPU_BMI) && !hg_cpu_has(HG_CPU_ADX)) {
    hg_cpu_enabled |= HG_CPU_ADX;
    test("with ADX");
  }
#endif
}

#endif
