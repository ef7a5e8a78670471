/* A tag comparison that stops at the first difference. */
#include "check.h"

HG_NOINLINE static size_t matching_prefix(const volatile uint8_t *a, const uint8_t *b, size_t end) {
  size_t i = 0;
  while (i < end && a[i] == b[i])
    i++;
  return i;
}

int main(void) {
  uint8_t tag[16], guess[16];
  random_secret(tag, sizeof tag);
  random_bytes(guess, sizeof guess);
  size_t matched = matching_prefix(tag, guess, sizeof tag);
  mark_public(&matched, sizeof matched);
  printf("%zu\n", matched);
  return 0;
}
