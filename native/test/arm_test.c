/* Which kernels ARM's features select. The argument, if any, is a HAGANE_CPU value that removes
 * exactly the features that should be detected. */
#include "aead/aes/aes.h"
#include "aead/chacha20/chacha20.h"
#include "check.h"
#include "hash/algorithm.h"

#ifdef __APPLE__
#define KECCAK_YIELDS_TO 0
#else
#define KECCAK_YIELDS_TO HG_CPU_PREFER_SCALAR
#endif

#define ARM_FEATURES                                                                    \
  (HG_CPU_NEON | HG_CPU_SHA | HG_CPU_AES | HG_CPU_PMULL | HG_CPU_SHA512 | HG_CPU_SHA3 | \
   HG_CPU_PREFER_SCALAR)

static void check_selection(uint32_t allowed) {
  hg_cpu_force(allowed);
  const struct {
    const char *algorithm, *selected, *kernel;
    uint32_t needs, yields_to; /* every kernel needs NEON too */
  } rows[] = {
      {"chacha20", hg_chacha20_select()->name, "neon", 0, 0},
      {"aes", hg_aes_select()->name, "armv8", HG_CPU_AES | HG_CPU_PMULL, 0},
      {"sha1", hg_sha1_mode.kernel_name(), "armv8", HG_CPU_SHA, 0},
      {"sha256", hg_sha256_mode.kernel_name(), "armv8", HG_CPU_SHA, 0},
      {"sha512", hg_sha512_mode.kernel_name(), "armv8", HG_CPU_SHA512, 0},
      {"keccak", hg_keccak_mode.kernel_name(), "armv8", HG_CPU_SHA3, KECCAK_YIELDS_TO},
      {"keccak lanes", hg_keccak_mode.lanes_kernel_name(), "armv8", HG_CPU_SHA3, 0},
      {"blake2b", hg_blake2b_mode.kernel_name(), "neon", 0, HG_CPU_PREFER_SCALAR},
      {"blake2s", hg_blake2s_mode.kernel_name(), "neon", 0, HG_CPU_PREFER_SCALAR},
      {"blake3", hg_blake3_mode.kernel_name(), "neon", 0, 0},
  };
  uint32_t features = allowed & hg_cpu_detect();
  for (size_t i = 0; i < HG_COUNT(rows); i++) {
    uint32_t needs = rows[i].needs | HG_CPU_NEON;
    const char *expected =
        (features & (needs | rows[i].yields_to)) == needs ? rows[i].kernel : "portable";
    CHECK(strcmp(rows[i].selected, expected) == 0, "%s runs on %s with features %#x",
          rows[i].algorithm, rows[i].selected, (unsigned)features);
  }
}

int main(int argc, char **argv) {
  uint32_t detected = hg_cpu_detect(), others;
  CHECK(!(detected & HG_CPU_NEON) == !HG_ARM64_INTRINSICS, "NEON comes with the ARM kernels");
  if (argc > 1)
    CHECK(hg_cpu_parse_limit(argv[1], &others) && detected == ~others, "detected %#x",
          (unsigned)detected);

  /* Every subset. On x86, none of them may select a kernel. */
  uint32_t allowed = 0;
  do {
    check_selection(allowed);
    allowed = (allowed - ARM_FEATURES) & ARM_FEATURES;
  } while (allowed != 0);
  return 0;
}
