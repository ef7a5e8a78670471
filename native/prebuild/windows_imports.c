/* An import table would have to name node.exe. This fills the same slots from whichever program
 * loads the addon: a renamed Node, a single executable application, or another runtime. */
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* A call to a dllimport function goes through the pointer named __imp_FUNCTION. */
#define CALL(name) FARPROC __imp_##name;
#include "node_api_calls.h"
#undef CALL

static const struct {
  const char *name;
  FARPROC *slot;
} IMPORTS[] = {
#define CALL(name) {#name, &__imp_##name},
#include "node_api_calls.h"
#undef CALL
};

/* Naming these takes them from the system's C library. zig would link its own, and its memset
 * writes one byte at a time. */
extern FARPROC __imp_memcpy, __imp_memmove, __imp_memset;
__attribute__((used)) static FARPROC *const FROM_C_LIBRARY[] = {&__imp_memcpy, &__imp_memmove,
                                                                &__imp_memset};

static BOOL import_from(HMODULE host) {
  for (size_t i = 0; host && i < ARRAYSIZE(IMPORTS); i++) {
    *IMPORTS[i].slot = GetProcAddress(host, IMPORTS[i].name);
    if (!*IMPORTS[i].slot)
      return FALSE;
  }
  return host != NULL;
}

/* FALSE makes the load fail with an error. A program that embeds Node has it in libnode.dll. */
BOOL WINAPI DllMain(HINSTANCE self, DWORD reason, LPVOID reserved) {
  (void)self, (void)reserved;
  return reason != DLL_PROCESS_ATTACH || import_from(GetModuleHandleW(NULL)) ||
         import_from(GetModuleHandleW(L"libnode.dll"));
}
