#include "module.h"

bool hg_register_intops(const hg_module *module) {
  return hg_export_functions(module, NULL, 0);
}
