#include "cpu/cpu.h"

#if HG_X86_64 && HG_CPU_DISPATCH

#include <cpuid.h>

#if HG_X86_ASM
static uint32_t registers_saved_by_os(void) {
  uint32_t low, high;
  __asm__ __volatile__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}
#else
#include <immintrin.h>
HG_TARGET("xsave") static uint32_t registers_saved_by_os(void) {
  return (uint32_t)_xgetbv(0);
}
#endif

#define XCR0_YMM 0x06u
#define XCR0_ZMM 0xe6u

static bool all(uint32_t word, uint32_t bits) {
  return (word & bits) == bits;
}

/* From Zen 5 on, which is AMD's family 0x1a, a vector addition takes two cycles. */
static bool has_slow_vector_chains(uint32_t leaf1_eax) {
  unsigned eax, ebx = 0, ecx, edx;
  __get_cpuid(0, &eax, &ebx, &ecx, &edx);
  return ebx == signature_AMD_ebx && (leaf1_eax >> 8 & 0xf) + (leaf1_eax >> 20 & 0xff) >= 0x1a;
}

uint32_t hg_cpu_detect(void) {
  unsigned eax, ebx, edx, leaf1_eax = 0, leaf1_ecx = 0, leaf7_ebx = 0, leaf7_ecx = 0;
  __get_cpuid(1, &leaf1_eax, &ebx, &leaf1_ecx, &edx);
  __get_cpuid_count(7, 0, &eax, &leaf7_ebx, &leaf7_ecx, &edx);

  uint32_t saved = all(leaf1_ecx, bit_OSXSAVE | bit_AVX) ? registers_saved_by_os() : 0;
  uint32_t avx512 = bit_AVX512F | bit_AVX512VL | bit_AVX512BW | bit_AVX512DQ;

  return (all(leaf1_ecx, bit_SSSE3 | bit_SSE4_1) ? HG_CPU_SSE41 : 0) |
         (all(leaf7_ebx, bit_AVX2) && all(saved, XCR0_YMM) ? HG_CPU_AVX2 : 0) |
         (all(leaf7_ebx, avx512) && all(saved, XCR0_ZMM) ? HG_CPU_AVX512 : 0) |
         (all(leaf7_ebx, bit_AVX512IFMA) ? HG_CPU_IFMA : 0) |
         (all(leaf7_ebx, bit_BMI | bit_BMI2) ? HG_CPU_BMI : 0) |
         (all(leaf7_ebx, bit_ADX) ? HG_CPU_ADX : 0) | (all(leaf7_ebx, bit_SHA) ? HG_CPU_SHA : 0) |
         (all(leaf1_ecx, bit_AES) ? HG_CPU_AES : 0) |
         (all(leaf1_ecx, bit_PCLMUL) ? HG_CPU_PCLMUL : 0) |
         (all(leaf7_ecx, bit_VAES) ? HG_CPU_VAES : 0) |
         (all(leaf7_ecx, bit_VPCLMULQDQ) ? HG_CPU_VPCLMUL : 0) |
         (has_slow_vector_chains(leaf1_eax) ? HG_CPU_PREFER_SCALAR : 0);
}

#endif
