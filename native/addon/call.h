/* Reading a call's arguments. JavaScript gives the friendly errors; these checks keep memory safe
 * whoever calls. A reader that returns false has thrown. None of them runs JavaScript, so a pointer
 * stays valid until the call returns. */
#ifndef HG_CALL_H
#define HG_CALL_H

#include <node_api.h>

#include "config.h"

/* One area per Node environment, shared with JavaScript, for short inputs and outputs. */
#define HG_SCRATCH_SIZE (128 * 1024)
#define HG_MAX_ARGS 8

typedef struct {
  napi_env env;
  uint8_t *scratch;
  napi_value args[HG_MAX_ARGS];
} hg_call;

typedef struct {
  uint8_t *data; /* never NULL */
  size_t length;
} hg_bytes;

/* Each throws, unless an exception is pending, and returns false. */
bool hg_throw_type(napi_env env, const char *message);
bool hg_throw_range(napi_env env, const char *message);
bool hg_throw(napi_env env, const char *code, const char *message);

HG_INLINE bool hg_throw_no_memory(napi_env env, const char *message) {
  return hg_throw(env, "ERR_HAGANE_OUT_OF_MEMORY", message);
}

/* Throws if a Node-API call failed. */
HG_INLINE bool hg_ok(napi_env env, napi_status status) {
  return status == napi_ok || hg_throw(env, "ERR_HAGANE_INTERNAL", "a Node-API call failed");
}

/* NULL after throwing. */
HG_INLINE napi_value hg_boolean(napi_env env, bool value) {
  napi_value result;
  return hg_ok(env, napi_get_boolean(env, value, &result)) ? result : NULL;
}

/* Throws a RangeError unless the condition holds. */
HG_INLINE bool hg_require(const hg_call *call, bool condition, const char *message) {
  return condition || hg_throw_range(call->env, message);
}

HG_INLINE bool hg_call_begin(hg_call *call, napi_env env, napi_callback_info info, size_t count) {
  void *scratch = NULL;
  bool ok = hg_ok(env, napi_get_cb_info(env, info, &count, call->args, NULL, &scratch));
  call->env = env;
  call->scratch = scratch;
  return ok;
}

/* Node-API's integer readers are no test of type: Deno's convert whatever they are given. */
HG_INLINE bool hg_arg_is(const hg_call *call, size_t index, napi_valuetype type) {
  napi_valuetype actual;
  return napi_typeof(call->env, call->args[index], &actual) == napi_ok && actual == type;
}

/* An integer from 0 to max. */
bool hg_arg_integer(const hg_call *call, size_t index, uint64_t max, uint64_t *out);
bool hg_arg_size(const hg_call *call, size_t index, size_t max, size_t *out);

/* A Uint8Array. A detached one has length 0. */
bool hg_value_bytes(napi_env env, napi_value value, hg_bytes *out);
HG_INLINE bool hg_arg_bytes(const hg_call *call, size_t index, hg_bytes *out) {
  return hg_value_bytes(call->env, call->args[index], out);
}

/* Two arguments, an ArrayBuffer and an offset, that lead to native state: at least `size` bytes,
 * aligned to 8, which no other thread can change. The contents are still untrusted. `out` runs to
 * the end of the buffer. */
bool hg_arg_state(const hg_call *call, size_t index, size_t size, hg_bytes *out);

HG_INLINE bool hg_overlap(hg_bytes a, hg_bytes b) {
  uintptr_t x = (uintptr_t)a.data, y = (uintptr_t)b.data;
  return a.length > 0 && b.length > 0 && x < y + b.length && y < x + a.length;
}

#endif
