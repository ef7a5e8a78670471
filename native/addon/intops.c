/* Single-word operations. Their operands and results travel through the scratch area. */
#include "intops/catalog.h"
#include "intops_limbs.h"
#include "module.h"

HGI_CATALOG(HGI_DEFINE_ADAPTER)

#define ADAPTER(tier, family, T, operation, inputs, result) HGI_ADAPTER(tier, T, operation),
#define NAME(tier, family, T, operation, inputs, result) #tier " " #T "_" #operation ","

static hgi_adapter *const ADAPTERS[] = {HGI_CATALOG(ADAPTER)};

/* run(row): the results take the operands' place. */
static napi_value run(napi_env env, napi_callback_info info) {
  hg_call call;
  size_t row;
  if (hg_call_begin(&call, env, info, 1) && hg_arg_size(&call, 0, HG_COUNT(ADAPTERS) - 1, &row)) {
    uint64_t *words = (uint64_t *)call.scratch;
    ADAPTERS[row](words, words);
  }
  return NULL;
}

bool hg_register_intops(const hg_module *module) {
  static const hg_function functions[] = {{"run", run}};
  napi_env env = module->env;
  return hg_export_functions(module, functions, HG_COUNT(functions)) && hg_export_limbs(module) &&
         hg_set_string(env, module->exports, "rows", HGI_CATALOG(NAME)) &&
         hg_set_string(env, module->exports, "whyNoIntrinsics", HGI_WHY_intrinsics) &&
         hg_set_string(env, module->exports, "whyNoInlineC", HGI_WHY_inline_c) &&
         hg_set_string(env, module->exports, "whyNoInlineAsm", HGI_WHY_inline_asm);
}
