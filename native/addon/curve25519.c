/* X25519 and Ed25519. Keys, signatures and results pass through the scratch area. */
#include <stdlib.h>

#include "curve25519/curve25519.h"
#include "module.h"
#include "secret.h"

#define KEY_SIZE HG_CURVE25519_KEY_SIZE
#define MAX_BATCH 1024

/* The scratch area. lib/native/curve25519.ts has the same layout. */
typedef struct {
  uint8_t secret_key[KEY_SIZE]; /* wiped by the call that reads it */
  uint8_t public_key[KEY_SIZE]; /* in or out; a shared secret replaces it */
  uint8_t signature[HG_ED25519_SIGNATURE_SIZE];
  union {
    uint8_t message[HG_SCRATCH_SIZE - 2 * KEY_SIZE - HG_ED25519_SIGNATURE_SIZE];
    struct {
      uint8_t valid[MAX_BATCH];
      uint8_t keys[MAX_BATCH * KEY_SIZE];
    } batch;
  };
} request;

_Static_assert(sizeof(request) == HG_SCRATCH_SIZE, "the request is the scratch area");

/* NULL after throwing. */
static request *begin(hg_call *call, napi_env env, napi_callback_info info, size_t count) {
  return hg_call_begin(call, env, info, count) ? (request *)call->scratch : NULL;
}

static napi_value x25519_public_key(napi_env env, napi_callback_info info) {
  hg_call call;
  request *io = begin(&call, env, info, 0);
  if (!io)
    return NULL;
  hg_x25519_public_key(io->public_key, io->secret_key);
  hg_wipe(io->secret_key, KEY_SIZE);
  return NULL;
}

static napi_value x25519_shared_secret(napi_env env, napi_callback_info info) {
  hg_call call;
  request *io = begin(&call, env, info, 0);
  if (!io)
    return NULL;
  bool valid = hg_x25519_shared_secret(io->public_key, io->secret_key, io->public_key);
  hg_wipe(io->secret_key, KEY_SIZE);
  return hg_boolean(env, valid);
}

static napi_value x25519_shared_secrets(napi_env env, napi_callback_info info) {
  hg_call call;
  size_t count;
  request *io = begin(&call, env, info, 1);
  if (!io)
    return NULL;
  if (hg_arg_size(&call, 0, MAX_BATCH, &count))
    hg_x25519_shared_secrets(io->batch.keys, io->batch.valid, io->secret_key, io->batch.keys,
                             count);
  hg_wipe(io->secret_key, KEY_SIZE);
  return NULL;
}

static napi_value ed25519_expand(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_bytes state;
  request *io = begin(&call, env, info, 2);
  if (!io)
    return NULL;
  if (hg_arg_state(&call, 0, sizeof(hg_ed25519_key), &state)) {
    hg_ed25519_key *key = (hg_ed25519_key *)state.data;
    hg_ed25519_expand(key, io->secret_key);
    memcpy(io->public_key, key->public_key, KEY_SIZE);
  }
  hg_wipe(io->secret_key, KEY_SIZE);
  return NULL;
}

/* A Uint8Array, or the length of a message in the request. */
static bool arg_message(const hg_call *call, size_t index, request *io, hg_bytes *message) {
  if (!hg_arg_is(call, index, napi_number))
    return hg_arg_bytes(call, index, message);
  message->data = io->message;
  return hg_arg_size(call, index, sizeof io->message, &message->length);
}

/* Signing must not see its message change, so it never reads the caller's memory. Even a buffer
 * that is not shared can change, while fs.read fills it from the thread pool. */
static bool make_private(napi_env env, const request *io, hg_bytes *message) {
  if (message->data == io->message)
    return true;
  uint8_t *copy = malloc(message->length + 1);
  if (!copy)
    return hg_throw_no_memory(env, "no memory for a copy of the message to sign");
  message->data = memcpy(copy, message->data, message->length);
  return true;
}

static napi_value ed25519_sign(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_bytes state, message;
  request *io = begin(&call, env, info, 3);
  if (!io || !hg_arg_state(&call, 0, sizeof(hg_ed25519_key), &state) ||
      !arg_message(&call, 2, io, &message) || !make_private(env, io, &message))
    return NULL;
  hg_ed25519_sign(io->signature, (const hg_ed25519_key *)state.data, message.data, message.length);
  hg_wipe(message.data, message.length);
  if (message.data != io->message)
    free(message.data);
  return NULL;
}

static napi_value ed25519_verify(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_bytes message;
  request *io = begin(&call, env, info, 1);
  if (!io || !arg_message(&call, 0, io, &message))
    return NULL;
  bool valid = hg_ed25519_verify_var(io->signature, io->public_key, message.data, message.length);
  if (message.data == io->message)
    hg_wipe(message.data, message.length);
  return hg_boolean(env, valid);
}

bool hg_register_curve25519(const hg_module *module) {
  static const hg_function functions[] = {
      {"x25519PublicKey", x25519_public_key},
      {"x25519SharedSecret", x25519_shared_secret},
      {"x25519SharedSecrets", x25519_shared_secrets},
      {"ed25519Expand", ed25519_expand},
      {"ed25519Sign", ed25519_sign},
      {"ed25519Verify", ed25519_verify},
  };
  return hg_export_functions(module, functions, HG_COUNT(functions)) &&
         hg_set_number(module->env, module->exports, "signingKeySize", sizeof(hg_ed25519_key)) &&
         hg_set_number(module->env, module->exports, "maxBatch", MAX_BATCH) &&
         hg_report_kernel(module, "x25519", hg_curve25519_kernel_name()) &&
         hg_report_kernel(module, "x25519.batch", hg_x25519_batch_kernel_name()) &&
         hg_report_kernel(module, "ed25519", hg_curve25519_kernel_name());
}
