/* Memory between two pages that fault. It catches what AddressSanitizer cannot see: an access from
 * assembly, or a masked load or store whose mask is too wide. Include this file first. */
#ifndef HG_GUARD_H
#define HG_GUARD_H

#define _DEFAULT_SOURCE
#include <sys/mman.h>
#include <unistd.h>

#include "check.h"

typedef struct {
  uint8_t *start, *end;
} guarded;

/* At least `size` bytes, which are never freed. */
HG_INLINE guarded guarded_memory(size_t size) {
  size_t page = (size_t)sysconf(_SC_PAGESIZE), inner = (size + page - 1) / page * page;
  uint8_t *all = mmap(NULL, inner + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK(all != MAP_FAILED && mprotect(all + page, inner, PROT_READ | PROT_WRITE) == 0, "no memory");
  return (guarded){all + page, all + page + inner};
}

#endif
