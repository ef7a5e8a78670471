/* Every integer operation but division, in every tier, and the many-limb operations. */
#include "intops/catalog.h"
#include "limbs/limbs.h"

#include "check.h"

HGI_CATALOG(HGI_DEFINE_ADAPTER)

#define ROW(tier, family, T, operation, inputs, result) {#family, HGI_ADAPTER(tier, T, operation)},

static const struct {
  const char *family;
  hgi_adapter *adapter;
} ROWS[] = {HGI_CATALOG(ROW)};

static void check_limbs(size_t n) {
  uint64_t words[4 * 9];
  hg_limbs a = {words, n}, b = {words + n, n}, out = {words + 2 * n, 2 * n};
  random_secret((uint8_t *)words, sizeof words);
  hg_limbs_add(a, a, b);
  hg_limbs_sub(b, a, b);
  hg_limbs_mul_add(out, a, b, out);
  reveal(words, 4 * n * sizeof *words);
}

int main(void) {
  for (size_t i = 0; i < HG_COUNT(ROWS); i++) {
    uint64_t in[HGI_MAX_INPUTS], out[HGI_MAX_OUTPUTS];
    if (strcmp(ROWS[i].family, "division") == 0)
      continue;
    random_secret((uint8_t *)in, sizeof in);
    ROWS[i].adapter(in, out);
    reveal(out, sizeof out[0]);
  }
  for (size_t n = 1; n <= 9; n++)
    check_limbs(n);
  return 0;
}
