/* Sealing and opening on the thread pool.
 *
 * JavaScript may detach or shrink its memory at any turn, so a thread must never touch it. The
 * event loop copies the input, a piece each turn, into the buffer that will be the result, which
 * JavaScript cannot reach yet. Between pieces a pool thread faults the next one's pages in, and
 * after the last it runs the cipher in place. */
#include <stdlib.h>

#include "aead_request.h"

#define PIECE (1024 * 1024)
#define PAGE 4096

/* A Uint8Array on its way into private memory. */
typedef struct {
  napi_ref source;
  uint8_t *copy;
  size_t length, copied;
} transfer;

typedef struct {
  uint64_t state[HG_AEAD_MAX_STATE_SIZE / 8];
  uint8_t nonce[HG_AEAD_MAX_NONCE_LENGTH];
  uint8_t tag[HG_AEAD_TAG_LENGTH];
  const hg_aead *aead;
  bool opening, finished, authentic;
  transfer text, aad;
  napi_ref result;
  napi_deferred promise;
  napi_async_work work;
} job;

static bool has_input(const job *self) {
  return self->text.copied == self->text.length && self->aad.copied == self->aad.length;
}

static bool copy_piece(napi_env env, transfer *part) {
  size_t step = HG_MIN(part->length - part->copied, PIECE);
  napi_value array;
  hg_bytes source;
  if (step == 0)
    return true;
  if (!hg_ok(env, napi_get_reference_value(env, part->source, &array)) ||
      !hg_value_bytes(env, array, &source))
    return false;
  if (source.length < part->length) {
    napi_throw_type_error(env, "ERR_HAGANE_DETACHED",
                          "the input must stay live until the promise settles; got a buffer that "
                          "was detached or shrunk");
    return false;
  }
  memcpy(part->copy + part->copied, source.data + part->copied, step);
  part->copied += step;
  return true;
}

static void fault_in_next_piece(const transfer *part) {
  size_t step = HG_MIN(part->length - part->copied, PIECE);
  for (size_t at = 0; at < step; at += PAGE)
    part->copy[part->copied + at] = 0;
}

static void on_pool_thread(napi_env env, void *data) {
  job *self = data;
  (void)env;
  if (!has_input(self)) {
    fault_in_next_piece(&self->text);
    fault_in_next_piece(&self->aad);
    return;
  }
  uint8_t *text = self->text.copy;
  hg_aead_message message = {self->nonce, self->aad.copy, self->aad.length,
                             text,        text,           self->text.length};
  if (self->opening)
    self->authentic = hg_aead_open(self->aead, self->state, &message, self->tag);
  else
    hg_aead_seal(self->aead, self->state, &message, text + message.length);
  self->finished = true;
}

static void destroy(napi_env env, job *self) {
  if (!self->finished && self->text.copied > 0)
    hg_wipe(self->text.copy, self->text.copied);
  napi_ref references[] = {self->text.source, self->aad.source, self->result};
  for (size_t i = 0; i < HG_COUNT(references); i++) {
    if (references[i])
      napi_delete_reference(env, references[i]);
  }
  if (self->work)
    napi_delete_async_work(env, self->work);
  free(self->aad.copy);
  hg_wipe(self, sizeof *self);
  free(self);
}

/* Ends the job, with the pending exception unless it has finished. */
static void settle(napi_env env, job *self) {
  napi_value value = NULL;
  if (!self->finished)
    napi_get_and_clear_last_exception(env, &value);
  else if (self->opening && !self->authentic)
    napi_get_null(env, &value);
  else
    napi_get_reference_value(env, self->result, &value);
  (self->finished ? napi_resolve_deferred : napi_reject_deferred)(env, self->promise, value);
  destroy(env, self);
}

static void on_event_loop(napi_env env, napi_status status, void *data) {
  job *self = data;
  if (self->finished || !hg_ok(env, status) || !copy_piece(env, &self->text) ||
      !copy_piece(env, &self->aad) || !hg_ok(env, napi_queue_async_work(env, self->work)))
    settle(env, self);
}

/* Through the constructor, which throws where napi_create_arraybuffer would abort the process. */
static bool allocate_result(napi_env env, job *self, size_t length) {
  napi_value global, constructor, size, buffer;
  void *data;
  size_t allocated;
  if (napi_get_global(env, &global) != napi_ok ||
      napi_get_named_property(env, global, "ArrayBuffer", &constructor) != napi_ok ||
      napi_create_double(env, (double)length, &size) != napi_ok ||
      napi_new_instance(env, constructor, 1, &size, &buffer) != napi_ok ||
      napi_get_arraybuffer_info(env, buffer, &data, &allocated) != napi_ok || allocated != length) {
    napi_get_and_clear_last_exception(env, &buffer);
    return hg_throw_no_memory(env, "no memory for the result");
  }
  self->text.copy = length > 0 ? data : self->tag; /* the core takes no NULL */
  return hg_ok(env, napi_create_reference(env, buffer, 1, &self->result));
}

static bool set_up(const hg_call *call, job *self) {
  napi_env env = call->env;
  hg_aead_operation operation;
  hg_bytes input, aad;
  size_t length;
  if (!hg_aead_read_operation(call, &operation) || !hg_arg_bytes(call, 2, &input) ||
      !hg_arg_bytes(call, 3, &aad) || !hg_aead_text_length(call, &operation, input.length, &length))
    return false;

  self->aead = operation.aead;
  self->opening = operation.opening;
  self->text.length = length;
  self->aad.length = aad.length;
  memcpy(self->state, operation.state, operation.aead->state_size);
  memcpy(self->nonce, hg_aead_request_of(call)->nonce, sizeof self->nonce);
  memcpy(self->tag, input.data + length, input.length - length);

  napi_value name;
  self->aad.copy = malloc(aad.length + 1);
  return (self->aad.copy || hg_throw_no_memory(env, "no memory for the associated data")) &&
         allocate_result(env, self, self->opening ? length : length + HG_AEAD_TAG_LENGTH) &&
         hg_ok(env, napi_create_reference(env, call->args[2], 1, &self->text.source)) &&
         hg_ok(env, napi_create_reference(env, call->args[3], 1, &self->aad.source)) &&
         hg_ok(env, napi_create_string_latin1(env, "hagane.aead", NAPI_AUTO_LENGTH, &name)) &&
         hg_ok(env, napi_create_async_work(env, NULL, name, on_pool_thread, on_event_loop, self,
                                           &self->work));
}

napi_value hg_aead_crypt_async(napi_env env, napi_callback_info info) {
  hg_call call;
  napi_value promise;
  if (!hg_call_begin(&call, env, info, 4))
    return NULL;
  job *self = calloc(1, sizeof *self);
  if (!self) {
    hg_throw_no_memory(env, "no memory for the job");
    return NULL;
  }
  if (!set_up(&call, self) || !hg_ok(env, napi_create_promise(env, &self->promise, &promise))) {
    destroy(env, self);
    return NULL;
  }
  on_event_loop(env, napi_ok, self);
  return promise;
}
