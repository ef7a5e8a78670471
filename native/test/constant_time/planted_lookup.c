/* An S-box read at a secret index. */
#include "check.h"

int main(void) {
  uint8_t table[256], key;
  random_bytes(table, sizeof table);
  random_secret(&key, 1);
  uint8_t entry = table[key];
  mark_public(&entry, 1);
  printf("%d\n", entry);
  return 0;
}
