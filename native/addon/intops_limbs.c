/* Many-limb operations. Outputs may overlap inputs in any way. */
#include "intops_limbs.h"

#include <stdio.h>
#include <stdlib.h>

#include "limbs/limbs.h"
#include "secret.h"

#define LIMB sizeof(uint64_t)

/* An argument is a BigUint64Array, or a count that stands for the scratch area's next limbs. */
static bool read_operands(hg_call *call, napi_env env, napi_callback_info info, size_t count,
                          hg_limbs *operands) {
  if (!hg_call_begin(call, env, info, count))
    return false;
  size_t used = 0;
  for (size_t i = 0; i < count; i++) {
    napi_typedarray_type type = napi_int8_array;
    void *data = (uint64_t *)call->scratch + used;
    size_t length;
    if (hg_arg_is(call, i, napi_number)) {
      if (!hg_arg_size(call, i, HG_SCRATCH_SIZE / LIMB - used, &length))
        return false;
      used += length;
    } else if (napi_get_typedarray_info(env, call->args[i], &type, &length, &data, NULL, NULL) !=
                   napi_ok ||
               type != napi_biguint64_array) {
      return hg_throw_type(env, "expected a BigUint64Array");
    }
    operands[i] = (hg_limbs){length > 0 ? data : (void *)call->scratch, length};
  }
  return true;
}

static bool overlap(hg_limbs a, hg_limbs b) {
  return hg_overlap((hg_bytes){(uint8_t *)a.data, a.length * LIMB},
                    (hg_bytes){(uint8_t *)b.data, b.length * LIMB});
}

static bool overlap_shifted(hg_limbs a, hg_limbs b) {
  return a.data != b.data && overlap(a, b);
}

/* Zeroed limbs. The length is not 0. */
static bool allocate(napi_env env, size_t length, hg_limbs *out) {
  *out = (hg_limbs){calloc(length, LIMB), length};
  return out->data || hg_throw_no_memory(env, "no memory for a copy of the limbs");
}

static void release(hg_limbs limbs) {
  hg_wipe(limbs.data, limbs.length * LIMB);
  free(limbs.data);
}

/* `value` is no longer than `out`, whose other limbs become 0. */
static void assign(hg_limbs out, hg_limbs value) {
  memcpy(out.data, value.data, value.length * LIMB);
  memset(out.data + value.length, 0, (out.length - value.length) * LIMB);
}

/* Delivers a result that had to be worked out elsewhere, and returns the flag. */
static napi_value finish(napi_env env, hg_limbs out, hg_limbs result, bool flag) {
  if (result.data != out.data) {
    assign(out, result);
    release(result);
  }
  return hg_boolean(env, flag);
}

HG_INLINE napi_value chain(napi_env env, napi_callback_info info,
                           bool (*operation)(hg_limbs, hg_limbs, hg_limbs)) {
  hg_call call;
  hg_limbs operands[3];
  if (!read_operands(&call, env, info, 3, operands))
    return NULL;
  hg_limbs out = operands[0], a = operands[1], b = operands[2], result = out;
  if (!hg_require(&call, a.length == out.length && b.length == out.length, "the lengths differ") ||
      ((overlap_shifted(out, a) || overlap_shifted(out, b)) && !allocate(env, out.length, &result)))
    return NULL;
  return finish(env, out, result, operation(result, a, b));
}

/* add(out, a, b) and sub(out, a, b) return the flag. */
static napi_value add(napi_env env, napi_callback_info info) {
  return chain(env, info, hg_limbs_add);
}

static napi_value sub(napi_env env, napi_callback_info info) {
  return chain(env, info, hg_limbs_sub);
}

/* mulAdd(out, a, b, c) returns the carry. */
static napi_value mul_add(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_limbs operands[4];
  if (!read_operands(&call, env, info, 4, operands))
    return NULL;
  hg_limbs out = operands[0], a = operands[1], b = operands[2], c = operands[3], result = out;
  bool in_the_way = overlap(out, a) || overlap(out, b) || overlap_shifted(out, c);
  if (!hg_require(&call, out.length == a.length + b.length && c.length <= out.length,
                  "the lengths do not suit a product") ||
      (in_the_way && !allocate(env, out.length, &result)))
    return NULL;
  return finish(env, out, result, hg_limbs_mul_add(result, a, b, c));
}

/* `work` and `divisor` are our own copies. Nothing is written unless the division succeeds. */
static bool divide(const hg_call *call, hg_limbs quotient, hg_limbs remainder, hg_limbs work,
                   hg_limbs divisor) {
  size_t n = divisor.length;
  if (!hg_require(call, n > 0, "divisor must be at least 1; got 0"))
    return false;
  hg_limbs_divide(work, divisor);
  hg_limbs digits = hg_limbs_trim((hg_limbs){work.data + n, work.length - n});
  if (digits.length > quotient.length) {
    char message[100];
    snprintf(message, sizeof message, "quotient must be at least %zu limbs long to fit; got %zu",
             digits.length, quotient.length);
    return hg_throw_range(call->env, message);
  }
  assign(quotient, digits);
  assign(remainder, (hg_limbs){work.data, n});
  return true;
}

/* divRem(quotient, remainder, dividend, divisor) */
static napi_value div_rem(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_limbs operands[4], memory;
  if (!read_operands(&call, env, info, 4, operands))
    return NULL;
  hg_limbs quotient = operands[0], remainder = operands[1], a = operands[2], b = operands[3];
  size_t work_length = 1 + (a.length > b.length ? a.length : b.length);
  if (overlap(quotient, remainder)) {
    napi_throw_range_error(env, "ERR_HAGANE_OVERLAP", "quotient and remainder must not overlap");
    return NULL;
  }
  if (!hg_require(&call, remainder.length == b.length, "the lengths do not suit a division") ||
      !allocate(env, work_length + b.length, &memory))
    return NULL;
  /* Values are examined only after the copy, as another thread may be writing to shared memory. */
  hg_limbs work = {memory.data, work_length}, divisor = {memory.data + work_length, b.length};
  assign(work, a);
  assign(divisor, b);
  divide(&call, quotient, remainder, work, hg_limbs_trim(divisor));
  release(memory);
  return NULL;
}

bool hg_export_limbs(const hg_module *module) {
  static const hg_function functions[] = {
      {"add", add}, {"sub", sub}, {"mulAdd", mul_add}, {"divRem", div_rem}};
  return hg_export_functions(module, functions, HG_COUNT(functions));
}
