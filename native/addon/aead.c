/* The synchronous AEAD calls. lib/native/aead.ts describes each. */
#include <stdio.h>
#include <stdlib.h>

#include "aead/aes/aes.h"
#include "aead/chacha20/chacha20.h"
#include "aead/poly1305/poly1305.h"
#include "aead_request.h"
#include "module.h"

_Static_assert(sizeof(hg_aead_request) == HG_SCRATCH_SIZE, "the request is the scratch area");

static const hg_aead *const ALGORITHMS[] = {&hg_chacha20poly1305, &hg_xchacha20poly1305,
                                            &hg_aes128gcm, &hg_aes256gcm};

bool hg_aead_read_operation(const hg_call *call, hg_aead_operation *operation) {
  const hg_aead_request *request = hg_aead_request_of(call);
  hg_bytes state;
  if (!hg_require(call, request->algorithm < HG_COUNT(ALGORITHMS), "no such cipher"))
    return false;
  const hg_aead *aead = ALGORITHMS[request->algorithm];
  if (!hg_arg_state(call, 0, aead->state_size, &state))
    return false;
  *operation = (hg_aead_operation){aead, state.data, request->opening != 0};
  return true;
}

bool hg_aead_text_length(const hg_call *call, const hg_aead_operation *operation,
                         size_t input_length, size_t *length) {
  size_t tag_length = operation->opening ? HG_AEAD_TAG_LENGTH : 0;
  *length = input_length - tag_length;
  return hg_require(call, input_length >= tag_length && *length <= operation->aead->max_length,
                    "the message is too short or too long");
}

/* The tag follows the ciphertext. Returns false for a wrong one. */
static bool run(const hg_aead_operation *operation, const hg_aead_message *message) {
  if (operation->opening)
    return hg_aead_open(operation->aead, operation->state, message, message->in + message->length);
  hg_aead_seal(operation->aead, operation->state, message, message->out + message->length);
  return true;
}

static napi_value prepare(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_aead_operation operation;
  if (hg_call_begin(&call, env, info, 2) && hg_aead_read_operation(&call, &operation) &&
      operation.aead->prepare)
    operation.aead->prepare(operation.state);
  return NULL;
}

static napi_value crypt_short(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_aead_operation operation;
  if (!hg_call_begin(&call, env, info, 2) || !hg_aead_read_operation(&call, &operation))
    return NULL;
  hg_aead_request *request = hg_aead_request_of(&call);
  hg_aead_message message = {request->nonce, request->aad,  request->aad_length,
                             request->text,  request->text, request->text_length};
  if (!hg_require(&call,
                  message.aad_length <= sizeof request->aad &&
                      message.length <= sizeof request->text - HG_AEAD_TAG_LENGTH,
                  "the message does not fit the scratch area"))
    return NULL;
  return hg_boolean(env, run(&operation, &message));
}

/* As hg_arg_bytes, and from the same costly look-up sets `shared` if another thread can reach the
 * bytes. */
static bool arg_text(const hg_call *call, size_t index, hg_bytes *out, bool *shared) {
  napi_typedarray_type type = napi_int8_array;
  napi_value buffer;
  void *data;
  bool unshared = false;
  if (napi_get_typedarray_info(call->env, call->args[index], &type, &out->length, &data, &buffer,
                               NULL) != napi_ok ||
      type != napi_uint8_array || out->length == 0)
    return hg_arg_bytes(call, index, out);
  out->data = data;
  napi_is_arraybuffer(call->env, buffer, &unshared);
  *shared |= !unshared;
  return true;
}

/* Another thread could change the ciphertext between its two readings, or see plaintext that then
 * fails its check. So shared memory is read once and written once. */
static napi_value run_on_copy(napi_env env, const hg_aead_operation *operation,
                              hg_aead_message *message, hg_bytes out, hg_bytes in) {
  size_t size = message->length + HG_AEAD_TAG_LENGTH;
  uint8_t *copy = malloc(size);
  if (!copy) {
    hg_throw_no_memory(env, "no memory for a copy of the shared message");
    return NULL;
  }
  message->in = message->out = memcpy(copy, in.data, in.length);
  bool authentic = run(operation, message);
  memcpy(out.data, copy, out.length);
  hg_wipe(copy, size);
  free(copy);
  return hg_boolean(env, authentic);
}

static napi_value refuse_overlap(napi_env env, hg_bytes out, hg_bytes in) {
  char message[128];
  snprintf(message, sizeof message,
           "out must start where the input does, or lie apart from it; "
           "got one that overlaps it at offset %lld",
           (long long)(intptr_t)((uintptr_t)out.data - (uintptr_t)in.data));
  napi_throw_range_error(env, "ERR_HAGANE_OVERLAP", message);
  return NULL;
}

static napi_value crypt_long(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_aead_operation operation;
  hg_bytes out, in;
  size_t length;
  bool shared = false;
  if (!hg_call_begin(&call, env, info, 5) || !hg_aead_read_operation(&call, &operation) ||
      !arg_text(&call, 2, &out, &shared) || !arg_text(&call, 3, &in, &shared) ||
      !hg_aead_text_length(&call, &operation, in.length, &length))
    return NULL;

  hg_aead_request *request = hg_aead_request_of(&call);
  hg_bytes aad = {request->aad, request->aad_length};
  size_t written = operation.opening ? length : length + HG_AEAD_TAG_LENGTH;
  if ((aad.length > sizeof request->aad && !hg_arg_bytes(&call, 4, &aad)) ||
      !hg_require(&call, written <= out.length, "the output is too short"))
    return NULL;
  out.length = written;

  hg_aead_message message = {request->nonce, aad.data, aad.length, in.data, out.data, length};
  if (out.data != in.data && hg_overlap(out, in))
    return refuse_overlap(env, out, in);
  if (shared)
    return run_on_copy(env, &operation, &message, out, in);
  return hg_boolean(env, run(&operation, &message));
}

static napi_value aes_ctr(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_bytes text, key, counter;
  if (hg_call_begin(&call, env, info, 3) && hg_arg_bytes(&call, 0, &text) &&
      hg_arg_bytes(&call, 1, &key) && hg_arg_bytes(&call, 2, &counter) &&
      hg_require(&call, key.length == 16 || key.length == 32, "the key must have 16 or 32 bytes") &&
      hg_require(&call, counter.length == HG_AES_BLOCK, "the counter must have 16 bytes"))
    hg_aes_ctr(text.data, text.data, text.length, key.data, key.length, counter.data);
  return NULL;
}

static bool describe_algorithm(napi_env env, napi_value exports, size_t id) {
  const hg_aead *aead = ALGORITHMS[id];
  napi_value facts;
  return hg_ok(env, napi_create_object(env, &facts)) &&
         hg_set_number(env, facts, "id", (double)id) &&
         hg_set_number(env, facts, "keyLength", (double)aead->key_length) &&
         hg_set_number(env, facts, "nonceLength", (double)aead->nonce_length) &&
         hg_set_number(env, facts, "stateSize", (double)aead->state_size) &&
         hg_set_number(env, facts, "maxLength", (double)aead->max_length) &&
         hg_ok(env, napi_set_named_property(env, exports, aead->name, facts));
}

bool hg_register_aead(const hg_module *module) {
  static const hg_function functions[] = {
      {"prepare", prepare},      {"cryptShort", crypt_short},
      {"cryptLong", crypt_long}, {"cryptAsync", hg_aead_crypt_async},
      {"aesCtr", aes_ctr},
  };
  for (size_t id = 0; id < HG_COUNT(ALGORITHMS); id++) {
    if (!describe_algorithm(module->env, module->exports, id))
      return false;
  }
  return hg_export_functions(module, functions, HG_COUNT(functions)) &&
         hg_report_kernel(module, "chacha20", hg_chacha20_select()->name) &&
         hg_report_kernel(module, "poly1305", hg_poly1305_select()->name) &&
         hg_report_kernel(module, "aes_gcm", hg_aes_select()->name);
}
