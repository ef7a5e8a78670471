#include "module.h"

bool hg_register_curve25519(const hg_module *module) {
  return hg_export_functions(module, NULL, 0);
}
