/* The addon's entry point, run once for each Node environment. */
#include "module.h"

#include <stdio.h>
#include <stdlib.h>

#include "cpu/cpu.h"
#include "secret.h"

static const struct {
  const char *name;
  bool (*add_to)(const hg_module *module);
} FAMILIES[] = {
    {"hash", hg_register_hash},
    {"intops", hg_register_intops},
    {"aead", hg_register_aead},
    {"curve25519", hg_register_curve25519},
};

#define SCRATCH_ALIGNMENT 64

bool hg_set_number(napi_env env, napi_value object, const char *name, double number) {
  napi_value value;
  return hg_ok(env, napi_create_double(env, number, &value)) &&
         hg_ok(env, napi_set_named_property(env, object, name, value));
}

bool hg_set_string(napi_env env, napi_value object, const char *name, const char *text) {
  napi_value value;
  return hg_ok(env, napi_create_string_utf8(env, text, NAPI_AUTO_LENGTH, &value)) &&
         hg_ok(env, napi_set_named_property(env, object, name, value));
}

bool hg_report_kernel(const hg_module *module, const char *algorithm, const char *kernel) {
  return hg_set_string(module->env, module->kernels, algorithm, kernel);
}

bool hg_export_functions(const hg_module *module, const hg_function *functions, size_t count) {
  napi_env env = module->env;
  for (const hg_function *entry = functions; entry < functions + count; entry++) {
    napi_value value;
    if (!hg_ok(env, napi_create_function(env, entry->name, NAPI_AUTO_LENGTH, entry->callback,
                                         module->scratch, &value)) ||
        !hg_ok(env, napi_set_named_property(env, module->exports, entry->name, value)))
      return false;
  }
  return true;
}

static bool add_object(napi_env env, napi_value parent, const char *name, napi_value *child) {
  return hg_ok(env, napi_create_object(env, child)) &&
         hg_ok(env, napi_set_named_property(env, parent, name, *child));
}

static bool choose_cpu_features(napi_env env) {
  const char *limit = getenv("HAGANE_CPU");
  uint32_t allowed;
  if (hg_cpu_parse_limit(limit ? limit : "", &allowed)) {
    hg_cpu_init(allowed);
    return true;
  }
  char message[400] = "HAGANE_CPU must be \"portable\" or a comma-separated list of";
  size_t used = strlen(message);
  for (unsigned i = 0; i < HG_CPU_FEATURE_COUNT; i++)
    used += (size_t)snprintf(message + used, sizeof message - used, " -%s", hg_cpu_feature_name(i));
  snprintf(message + used, sizeof message - used, "; got \"%.100s\"", limit);
  return hg_throw(env, "ERR_HAGANE_CPU", message);
}

static bool export_cpu_features(napi_env env, napi_value exports) {
  napi_value features;
  bool ok = add_object(env, exports, "cpu", &features);
  for (unsigned i = 0; ok && i < HG_CPU_FEATURE_COUNT; i++)
    ok = hg_set_number(env, features, hg_cpu_feature_name(i), hg_cpu_has(1u << i));
  return ok;
}

static void free_scratch(napi_env env, void *memory, void *hint) {
  (void)env, (void)hint;
  hg_wipe(memory, HG_SCRATCH_SIZE + SCRATCH_ALIGNMENT);
  free(memory);
}

/* The environment owns the memory, so detaching the ArrayBuffer cannot free it under us. */
static bool export_scratch(hg_module *module, napi_value exports) {
  napi_env env = module->env;
  napi_value buffer;
  uint8_t *memory = calloc(1, HG_SCRATCH_SIZE + SCRATCH_ALIGNMENT);
  if (!memory)
    return hg_throw_no_memory(env, "no memory for the scratch area");
  if (!hg_ok(env, napi_set_instance_data(env, memory, free_scratch, NULL))) {
    free(memory);
    return false;
  }
  module->scratch = memory + SCRATCH_ALIGNMENT - (uintptr_t)memory % SCRATCH_ALIGNMENT;
  return hg_ok(env, napi_create_external_arraybuffer(env, module->scratch, HG_SCRATCH_SIZE, NULL,
                                                     NULL, &buffer)) &&
         hg_ok(env, napi_set_named_property(env, exports, "scratch", buffer));
}

NAPI_MODULE_INIT() {
  hg_module module = {.env = env};
  bool ok = choose_cpu_features(env) && export_cpu_features(env, exports) &&
            export_scratch(&module, exports) &&
            add_object(env, exports, "kernels", &module.kernels);
  for (size_t i = 0; ok && i < HG_COUNT(FAMILIES); i++)
    ok = add_object(env, exports, FAMILIES[i].name, &module.exports) && FAMILIES[i].add_to(&module);
  return ok ? exports : NULL;
}
