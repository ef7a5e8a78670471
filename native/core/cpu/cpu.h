/* The CPU features that kernels may use. */
#ifndef HG_CPU_H
#define HG_CPU_H

#include "config.h"

enum {
  HG_CPU_SSE41 = 1 << 0, /* with SSSE3 */
  HG_CPU_AVX2 = 1 << 1,
  HG_CPU_AVX512 = 1 << 2, /* F, VL, BW and DQ */
  HG_CPU_IFMA = 1 << 3,
  HG_CPU_BMI = 1 << 4, /* BMI1 and BMI2 */
  HG_CPU_ADX = 1 << 5,
  HG_CPU_NEON = 1 << 6,
  HG_CPU_SHA = 1 << 7, /* SHA-1 and SHA-256, on x86 or ARM */
  HG_CPU_AES = 1 << 8, /* on x86 or ARM */
  HG_CPU_PCLMUL = 1 << 9,
  HG_CPU_VAES = 1 << 10,
  HG_CPU_VPCLMUL = 1 << 11,
  HG_CPU_PMULL = 1 << 12,
  HG_CPU_SHA512 = 1 << 13,
  HG_CPU_SHA3 = 1 << 14,
  /* No instructions, but a preference that ARM processors and AMD's from Zen 5 on start with: it
   * puts integer kernels ahead of vector ones that wait on a long chain of their own results. */
  HG_CPU_PREFER_SCALAR = 1 << 15,
};
#define HG_CPU_FEATURE_COUNT 16

/* What HG_CPU_AVX512 allows, for HG_TARGET. */
#define HG_AVX512 "avx512f,avx512vl,avx512bw,avx512dq"

/* The name of feature 1 << index. */
const char *hg_cpu_feature_name(unsigned index);

/* What both the processor and the operating system support. */
uint32_t hg_cpu_detect(void);

/* Reads a HAGANE_CPU value ("", "portable", or a list such as "-avx512,-sha") as a mask of allowed
 * features. Returns false if it is none of these. */
bool hg_cpu_parse_limit(const char *text, uint32_t *allowed);

/* Enables the detected features that are allowed. Until then only portable kernels run. The first
 * call in a process decides, since prepared keys may be laid out for one kernel. Thread-safe. */
void hg_cpu_init(uint32_t allowed);

/* As hg_cpu_init, but overrides an earlier choice. For tests. */
void hg_cpu_force(uint32_t allowed);

#define HG_CPU_DISPATCH (HG_X86_INTRINSICS || HG_X86_ASM || HG_ARM64_INTRINSICS)

#if HG_CPU_DISPATCH
#include <stdatomic.h>
extern _Atomic uint32_t hg_cpu_enabled;
#endif

HG_INLINE bool hg_cpu_has(uint32_t features) {
#if HG_CPU_DISPATCH
  return (atomic_load_explicit(&hg_cpu_enabled, memory_order_relaxed) & features) == features;
#else
  return features == 0;
#endif
}

/* Points `kernel` at the first entry of a list whose `needs` this CPU meets. A list runs from the
 * preferred kernel down to one that needs nothing. */
#define HG_SELECT_KERNEL(kernel, list)                   \
  for ((kernel) = (list); !hg_cpu_has((kernel)->needs);) \
  (kernel)++

/* The same, for a list of pointers to kernels that their own files define. */
#define HG_SELECT_KERNEL_POINTER(entry, list)             \
  for ((entry) = (list); !hg_cpu_has((*(entry))->needs);) \
  (entry)++

#endif
