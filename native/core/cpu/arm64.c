/* A program may not read ARM's feature registers, so it asks the operating system. */
#include "cpu/cpu.h"

#if HG_ARM64_INTRINSICS

#if defined(__linux__)
#include <sys/auxv.h>

static uint32_t extensions(void) {
  /* The kernel's HWCAP bits, which older C libraries do not name. */
  enum { AES = 1 << 3, PMULL = 1 << 4, SHA1 = 1 << 5, SHA2 = 1 << 6 };
  enum { SHA3 = 1 << 17, SHA512 = 1 << 21 };
  unsigned long present = getauxval(AT_HWCAP);
  return (present & AES ? HG_CPU_AES : 0) | (present & PMULL ? HG_CPU_PMULL : 0) |
         (present & SHA1 && present & SHA2 ? HG_CPU_SHA : 0) |
         (present & SHA512 ? HG_CPU_SHA512 : 0) | (present & SHA3 ? HG_CPU_SHA3 : 0);
}

#elif defined(__APPLE__)
#include <sys/sysctl.h>

static bool reported(const char *name) {
  int value = 0;
  size_t size = sizeof value;
  return sysctlbyname(name, &value, &size, NULL, 0) == 0 && value != 0;
}

/* Every Apple processor has the first three, and macOS 11 has no names for them. */
static uint32_t extensions(void) {
  return HG_CPU_AES | HG_CPU_PMULL | HG_CPU_SHA |
         (reported("hw.optional.armv8_2_sha512") ? HG_CPU_SHA512 : 0) |
         (reported("hw.optional.armv8_2_sha3") ? HG_CPU_SHA3 : 0);
}

#elif defined(_WIN32)
#include <windows.h>

static uint32_t extensions(void) {
  /* PF_ARM_* numbers, which older headers lack. Windows denies one that it does not know. */
  enum { V8_CRYPTO = 30, SHA3 = 64, SHA512 = 65 };
  return (IsProcessorFeaturePresent(V8_CRYPTO) ? HG_CPU_AES | HG_CPU_PMULL | HG_CPU_SHA : 0) |
         (IsProcessorFeaturePresent(SHA512) ? HG_CPU_SHA512 : 0) |
         (IsProcessorFeaturePresent(SHA3) ? HG_CPU_SHA3 : 0);
}

#else
static uint32_t extensions(void) {
  return 0;
}
#endif

/* NEON needs no check: the compiler already uses it everywhere. */
uint32_t hg_cpu_detect(void) {
  return HG_CPU_NEON | HG_CPU_PREFER_SCALAR | extensions();
}

#endif
