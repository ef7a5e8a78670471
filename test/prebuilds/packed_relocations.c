/* Preloaded into the musl Node, whose C++ libraries have packed relocations (DT_RELR). musl reads
 * those from 1.2.4 on, and Debian 12 has 1.2.3. The addon has none, and is loaded after this runs.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

static void unlock(void *memory, size_t length) {
  uintptr_t offset = (uintptr_t)memory % 4096;
  mprotect((char *)memory - offset, offset + length, PROT_READ | PROT_WRITE);
}

static void relocate(uintptr_t *slot, uintptr_t base) {
  /* A newer loader has done it already. */
  if (*slot >= base)
    return;
  unlock(slot, sizeof *slot);
  *slot += base;
}

/* An even entry is an address. An odd one is a bitmap of the 63 slots that come next. */
static void unpack(const uintptr_t *entries, size_t count, uintptr_t base) {
  uintptr_t *next = NULL;
  for (size_t i = 0; i < count; i++) {
    if (entries[i] % 2 == 0) {
      next = (uintptr_t *)(base + entries[i]);
      relocate(next++, base);
      continue;
    }
    for (unsigned bit = 1; bit < 64; bit++, next++) {
      if (entries[i] >> bit & 1)
        relocate(next, base);
    }
  }
}

static uintptr_t dynamic_value(const struct dl_phdr_info *file, int64_t tag) {
  for (size_t i = 0; i < file->dlpi_phnum; i++) {
    const Elf64_Dyn *entry = (void *)(file->dlpi_addr + file->dlpi_phdr[i].p_vaddr);
    for (; file->dlpi_phdr[i].p_type == PT_DYNAMIC && entry->d_tag; entry++) {
      if (entry->d_tag == tag)
        return entry->d_un.d_val;
    }
  }
  return 0;
}

static void *dynamic_table(const struct dl_phdr_info *file, int64_t tag) {
  return (void *)(file->dlpi_addr + dynamic_value(file, tag));
}

static int relocate_file(struct dl_phdr_info *file, size_t size, void *unused) {
  (void)size, (void)unused;
  unpack(dynamic_table(file, DT_RELR), dynamic_value(file, DT_RELRSZ) / 8, file->dlpi_addr);
  return 0;
}

/* The program, which comes first, took its copies of C++ vtables before they were relocated. */
static int copy_again(struct dl_phdr_info *program, size_t size, void *unused) {
  (void)size, (void)unused;
  const Elf64_Rela *entries = dynamic_table(program, DT_RELA);
  const Elf64_Sym *symbols = dynamic_table(program, DT_SYMTAB);
  const char *names = dynamic_table(program, DT_STRTAB);
  for (size_t i = 0, count = dynamic_value(program, DT_RELASZ) / sizeof *entries; i < count; i++) {
    const Elf64_Sym *symbol = symbols + ELF64_R_SYM(entries[i].r_info);
    const char *name = names + symbol->st_name;
    if (ELF64_R_TYPE(entries[i].r_info) == R_X86_64_COPY && strncmp(name, "_Z", 2) == 0) {
      void *copy = (void *)(program->dlpi_addr + entries[i].r_offset);
      unlock(copy, symbol->st_size);
      memcpy(copy, dlsym(RTLD_NEXT, name), symbol->st_size);
    }
  }
  return 1;
}

__attribute__((constructor)) static void relocate_libraries(void) {
  dl_iterate_phdr(relocate_file, NULL);
  dl_iterate_phdr(copy_again, NULL);
}
