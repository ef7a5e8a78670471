/* How a family of functions joins the addon. */
#ifndef HG_MODULE_H
#define HG_MODULE_H

#include "call.h"

typedef struct {
  napi_env env;
  uint8_t *scratch;
  napi_value exports; /* the family's own object */
  napi_value kernels; /* what info() reports */
} hg_module;

typedef struct {
  const char *name;
  napi_callback callback;
} hg_function;

/* Each returns false after throwing. */
bool hg_export_functions(const hg_module *module, const hg_function *functions, size_t count);
bool hg_report_kernel(const hg_module *module, const char *algorithm, const char *kernel);
bool hg_set_number(napi_env env, napi_value object, const char *name, double number);
bool hg_set_string(napi_env env, napi_value object, const char *name, const char *text);

bool hg_register_hash(const hg_module *module);
bool hg_register_intops(const hg_module *module);
bool hg_register_aead(const hg_module *module);
bool hg_register_curve25519(const hg_module *module);

#endif
