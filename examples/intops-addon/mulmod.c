/* mulmod(a, b, m) gives a * b mod m, for bigints below 2^64. */
#include <hagane/intops.h>
#include <node_api.h>

static uint64_t mulmod(uint64_t a, uint64_t b, uint64_t m) {
  hagane_u64_wide product = hagane_u64_widening_mul(a, b);
  /* Reducing the high word first makes the quotient fit. */
  return hagane_u64_narrowing_div(product.hi % m, product.lo, m).remainder;
}

static napi_value call_mulmod(napi_env env, napi_callback_info info) {
  size_t count = 3;
  napi_value args[3], result = NULL;
  uint64_t words[3];
  bool ok = napi_get_cb_info(env, info, &count, args, NULL, NULL) == napi_ok;
  for (size_t i = 0; ok && i < 3; i++) {
    bool lossless;
    ok = napi_get_value_bigint_uint64(env, args[i], &words[i], &lossless) == napi_ok && lossless;
  }
  if (ok && words[2] != 0)
    napi_create_bigint_uint64(env, mulmod(words[0], words[1], words[2]), &result);
  else
    napi_throw_range_error(env, NULL, "expected three bigints below 2^64, the last not 0");
  return result;
}

NAPI_MODULE_INIT() {
  napi_value function = NULL;
  (void)exports;
  napi_create_function(env, "mulmod", NAPI_AUTO_LENGTH, call_mulmod, NULL, &function);
  return function;
}
