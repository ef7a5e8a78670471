/* What every C test uses: checks, seeded bytes and the CPU levels. */
#ifndef HG_CHECK_H
#define HG_CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cpu/cpu.h"

/* CHECK(condition, format, ...) ends the test with that message unless the condition holds. */
#define CHECK(condition, ...)                                                 \
  do {                                                                        \
    if (!(condition)) {                                                       \
      fprintf(stderr, "%s:%d: failed: %s: ", __FILE__, __LINE__, #condition); \
      fprintf(stderr, __VA_ARGS__);                                           \
      fputc('\n', stderr);                                                    \
      exit(1);                                                                \
    }                                                                         \
  } while (0)

/* SplitMix64 from a fixed seed, so that a failure repeats. */
HG_INLINE uint64_t random_u64(void) {
  static uint64_t counter;
  uint64_t x = counter += 0x9e3779b97f4a7c15;
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

HG_INLINE void random_bytes(uint8_t *out, size_t length) {
  for (size_t i = 0; i < length; i++)
    out[i] = (uint8_t)random_u64();
}

/* Returns the number of bytes. */
HG_INLINE size_t from_hex(uint8_t *out, const char *hex) {
  size_t length = strlen(hex) / 2;
  for (size_t i = 0; i < length; i++) {
    char pair[3] = {hex[2 * i], hex[2 * i + 1], '\0'};
    out[i] = (uint8_t)strtoul(pair, NULL, 16);
  }
  return length;
}

/* Calls `test` under each distinct level that this CPU reaches, with the level's HAGANE_CPU value.
 * Between them the levels select every kernel. test/support/cpu-levels.js has the same lists. */
HG_INLINE void for_each_cpu_level(void (*test)(const char *level)) {
#if HG_ARM64_INTRINSICS
  static const char *const levels[] = {"portable", "-prefer-scalar", ""};
#else
  static const char *const levels[] = {
      "portable", "-avx2,-adx",       "-avx512,-sha,-vaes,-vpclmul,-prefer-scalar",
      "-avx512",  "-ifma,-sha,-vaes", ""};
#endif
  uint32_t previous = UINT32_MAX;
  for (size_t i = 0; i < HG_COUNT(levels); i++) {
    uint32_t allowed;
    CHECK(hg_cpu_parse_limit(levels[i], &allowed), "level \"%s\"", levels[i]);
    if ((allowed & hg_cpu_detect()) == previous)
      continue;
    previous = allowed & hg_cpu_detect();
    hg_cpu_force(allowed);
    test(levels[i]);
  }
}

#endif
