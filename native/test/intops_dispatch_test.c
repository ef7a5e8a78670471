/* Which tier each dispatcher picked, against what the compiler's own macros say that it should. */
#include "intops/catalog.h"

#include "check.h"

#if defined(__x86_64__) || defined(_M_X64)
enum { X86_64 = 1, I386 = 0, ARM64 = 0 };
#elif defined(__i386__) || defined(_M_IX86)
enum { X86_64 = 0, I386 = 1, ARM64 = 0 };
#elif defined(__aarch64__) || defined(_M_ARM64)
enum { X86_64 = 0, I386 = 0, ARM64 = 1 };
#else
enum { X86_64 = 0, I386 = 0, ARM64 = 0 };
#endif

#if defined(__clang__)
enum { CLANG = 1, GCC = 0, MSVC = 0 };
#elif defined(__GNUC__)
enum { CLANG = 0, GCC = 1, MSVC = 0 };
#else
enum { CLANG = 0, GCC = 0, MSVC = 1 };
#endif

/* The first tier that is on offer and that no flag forbids. In `order`, i stands for intrinsics, c
 * for inline C and a for assembly. */
static const char *first_of(bool intrinsics, bool inline_c, bool inline_asm, const char *order) {
#if defined(HAGANE_NO_INTRINSICS)
  intrinsics = false;
#endif
#if defined(HAGANE_NO_INLINE_C)
  inline_c = false;
#endif
#if defined(HAGANE_NO_INLINE_ASM)
  inline_asm = false;
#endif
  for (; *order; order++) {
    if (*order == 'i' && intrinsics)
      return "intrinsics";
    if (*order == 'c' && inline_c && !MSVC && sizeof(void *) == 8)
      return "inline_c";
    if (*order == 'a' && inline_asm && !MSVC)
      return "inline_asm";
  }
  return "pure";
}

static const char *expected_tier(const char *family, const char *type, const char *operation) {
  bool wide = type[1] == '6', is_signed = type[0] == 'i', u64 = wide && !is_signed;
  bool x86 = X86_64 || (I386 && !wide), known = x86 || ARM64, builtins = CLANG || (GCC && known);
  if (strcmp(family, "composite") == 0) {
    const char *tier = first_of(false, false, X86_64 && u64 && strstr(operation, "acc"), "a");
    return strcmp(tier, "pure") == 0 ? "composed" : tier;
  }
  if (strcmp(family, "division") == 0)
    return first_of(MSVC && X86_64 && wide, wide, X86_64 && wide, "aic");
  if (strncmp(family, "mul", 3) == 0)
    return first_of(MSVC && known && wide, wide, known && wide, "cia");
  if (strstr(operation, "overflowing"))
    return first_of(builtins, false, false, "i");
  if (strstr(operation, "saturating") || is_signed)
    return first_of(builtins, false, known, "ai");
  if (u64 && strstr(operation, "carrying"))
    return first_of(builtins || x86, true, known, "ic");
  return first_of(builtins || x86, u64 && strstr(operation, "borrowing"), known, "iac");
}

#define CHECK_PICK(tier, family, T, operation, inputs, result) \
  check_pick(#family, #T, #operation, HAGANE_TIER_OF(T##_##operation));

static void check_pick(const char *family, const char *type, const char *operation,
                       const char *picked) {
  const char *expected = expected_tier(family, type, operation);
  CHECK(strcmp(picked, expected) == 0, "%s_%s picked %s, not %s", type, operation, picked,
        expected);
}

int main(void) {
  HGI_CATALOG(CHECK_PICK)
  return 0;
}
