/* A reduction that is made only when a sum carries. */
#include "check.h"
#include "intops/intops.h"

int main(void) {
  uint64_t words[2];
  random_secret((uint8_t *)words, sizeof words);
  if (hagane_u64_carrying_add(words[0], words[1], false).carry)
    puts("reducing");
  return 0;
}
