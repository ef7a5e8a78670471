#include "cpu/cpu.h"

#include <string.h>

#define BASE_VECTORS (HG_ARM64_INTRINSICS ? HG_CPU_NEON : HG_CPU_SSE41)

/* A feature comes after those that it depends on. */
static const struct {
  const char *name;
  uint32_t depends_on;
} FEATURES[HG_CPU_FEATURE_COUNT] = {
    {"sse4.1", 0},
    {"avx2", HG_CPU_SSE41},
    {"avx512", HG_CPU_AVX2},
    {"ifma", HG_CPU_AVX512},
    {"bmi", 0},
    {"adx", 0},
    {"neon", 0},
    {"sha", BASE_VECTORS},
    {"aes", BASE_VECTORS},
    {"pclmul", HG_CPU_SSE41},
    {"vaes", HG_CPU_AVX2 | HG_CPU_AES},
    {"vpclmul", HG_CPU_AVX2 | HG_CPU_PCLMUL},
    {"pmull", HG_CPU_NEON},
    {"sha512", HG_CPU_NEON},
    {"sha3", HG_CPU_NEON},
    {"prefer-scalar", 0},
};

const char *hg_cpu_feature_name(unsigned index) {
  return FEATURES[index].name;
}

static bool spells(const char *text, size_t length, const char *name) {
  if (length != strlen(name))
    return false;
  for (size_t i = 0; i < length; i++) {
    int lower = text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i];
    if (lower != name[i])
      return false;
  }
  return true;
}

/* Returns 0 for a word that has no meaning. */
static uint32_t features_removed_by(const char *word, size_t length) {
  if (spells(word, length, "portable"))
    return UINT32_MAX;
  for (unsigned i = 0; i < HG_CPU_FEATURE_COUNT; i++) {
    if (word[0] == '-' && spells(word + 1, length - 1, FEATURES[i].name))
      return 1u << i;
  }
  return 0;
}

bool hg_cpu_parse_limit(const char *text, uint32_t *allowed) {
  static const char separators[] = ", \t\r\n";
  *allowed = UINT32_MAX;
  while (*(text += strspn(text, separators)) != '\0') {
    size_t length = strcspn(text, separators);
    uint32_t removed = features_removed_by(text, length);
    if (removed == 0)
      return false;
    *allowed &= ~removed;
    text += length;
  }
  return true;
}

#if HG_CPU_DISPATCH

#define DECIDED (1u << 31)

_Atomic uint32_t hg_cpu_enabled;

static uint32_t usable_features(uint32_t allowed) {
  uint32_t features = hg_cpu_detect() & allowed;
  for (unsigned i = 0; i < HG_CPU_FEATURE_COUNT; i++) {
    if (FEATURES[i].depends_on & ~features)
      features &= ~(1u << i);
  }
  return features;
}

void hg_cpu_init(uint32_t allowed) {
  uint32_t undecided = 0;
  atomic_compare_exchange_strong(&hg_cpu_enabled, &undecided, usable_features(allowed) | DECIDED);
}

void hg_cpu_force(uint32_t allowed) {
  atomic_store(&hg_cpu_enabled, usable_features(allowed) | DECIDED);
}

#else

uint32_t hg_cpu_detect(void) {
  return 0;
}

void hg_cpu_init(uint32_t allowed) {
  (void)allowed;
}

void hg_cpu_force(uint32_t allowed) {
  (void)allowed;
}

#endif
