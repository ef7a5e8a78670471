#include "check.h"

static uint32_t removed_by(const char *limit) {
  uint32_t allowed;
  CHECK(hg_cpu_parse_limit(limit, &allowed), "\"%s\" is refused", limit);
  return ~allowed;
}

int main(void) {
  CHECK(removed_by("") == 0, "empty");
  CHECK(removed_by("Portable") == UINT32_MAX, "portable");
  CHECK(removed_by(" -AVX512, -sha\r") == (HG_CPU_AVX512 | HG_CPU_SHA), "list");
  CHECK(removed_by("-neon,-pmull,-sha512,-sha3,-prefer-scalar") ==
            (HG_CPU_NEON | HG_CPU_PMULL | HG_CPU_SHA512 | HG_CPU_SHA3 | HG_CPU_PREFER_SCALAR),
        "one value serves every architecture");

  static const char *const bad[] = {"avx512", "-", "-avx", "-sha,fast", "-sha-aes"};
  for (size_t i = 0; i < HG_COUNT(bad); i++) {
    uint32_t allowed;
    CHECK(!hg_cpu_parse_limit(bad[i], &allowed), "\"%s\" is accepted", bad[i]);
  }

  hg_cpu_init(~(uint32_t)HG_CPU_AVX2);
  hg_cpu_init(UINT32_MAX);
  CHECK(!hg_cpu_has(HG_CPU_AVX2), "the first choice holds");
  CHECK(!hg_cpu_has(HG_CPU_AVX512) && !hg_cpu_has(HG_CPU_IFMA), "dependent features go too");
  CHECK(hg_cpu_has(hg_cpu_detect() & HG_CPU_SSE41), "others stay");
  return 0;
}
