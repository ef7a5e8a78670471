#include "call.h"

bool hg_throw_type(napi_env env, const char *message) {
  napi_throw_type_error(env, "ERR_HAGANE_INVALID_TYPE", message);
  return false;
}

bool hg_throw_range(napi_env env, const char *message) {
  napi_throw_range_error(env, "ERR_HAGANE_OUT_OF_RANGE", message);
  return false;
}

bool hg_throw(napi_env env, const char *code, const char *message) {
  napi_throw_error(env, code, message);
  return false;
}

bool hg_arg_integer(const hg_call *call, size_t index, uint64_t max, uint64_t *out) {
  double number;
  if (napi_get_value_double(call->env, call->args[index], &number) != napi_ok)
    return hg_throw_type(call->env, "expected a number");
  int64_t integer = number >= 0 && number <= 0x1p53 ? (int64_t)number : -1;
  *out = (uint64_t)integer;
  return hg_require(call, integer >= 0 && (double)integer == number && *out <= max,
                    "a number is not an integer in range");
}

bool hg_arg_size(const hg_call *call, size_t index, size_t max, size_t *out) {
  uint64_t integer = 0;
  bool ok = hg_arg_integer(call, index, max, &integer);
  *out = (size_t)integer;
  return ok;
}

bool hg_value_bytes(napi_env env, napi_value value, hg_bytes *out) {
  static uint8_t nothing[1];
  /* Node leaves the type unset for an array kind that it does not know. */
  napi_typedarray_type type = napi_int8_array;
  void *data;
  if (napi_get_typedarray_info(env, value, &type, &out->length, &data, NULL, NULL) != napi_ok ||
      type != napi_uint8_array)
    return hg_throw_type(env, "expected a Uint8Array");
  out->data = out->length > 0 ? data : nothing;
  return true;
}

bool hg_arg_state(const hg_call *call, size_t index, size_t size, hg_bytes *out) {
  void *data;
  size_t length, offset;
  bool unshared = false;
  napi_is_arraybuffer(call->env, call->args[index], &unshared);
  if (!unshared ||
      napi_get_arraybuffer_info(call->env, call->args[index], &data, &length) != napi_ok)
    return hg_throw_type(call->env, "expected state in an ArrayBuffer");
  if (!hg_arg_size(call, index + 1, length, &offset) ||
      !hg_require(call, size <= length - offset && ((uintptr_t)data + offset) % 8 == 0,
                  "the state is too short or misaligned"))
    return false;
  *out = (hg_bytes){(uint8_t *)data + offset, length - offset};
  return true;
}
