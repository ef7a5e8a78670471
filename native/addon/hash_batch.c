/* Hashing many messages in one call. */
#include <stdlib.h>

#include "hash.h"
#include "secret.h"

/* The scratch area during `many`: the digests, a 32-bit length for each message, and the short
 * messages back to back. The first digest's place stays free for JavaScript to read them through.
 */
#define MAX_MESSAGES 256
#define DIGESTS_AT HG_HASH_MAX_DIGEST
#define LENGTHS_AT (DIGESTS_AT + MAX_MESSAGES * HG_HASH_MAX_DIGEST)
#define MESSAGES_AT (LENGTHS_AT + MAX_MESSAGES * 4)
/* In place of a length: the message is the next one in the array. */
#define IN_ARRAY UINT32_MAX

static bool read_messages(const hg_call *call, const uint32_t *lengths, const napi_value *arrays,
                          size_t count, hg_message *messages, size_t *end) {
  *end = MESSAGES_AT;
  for (size_t i = 0; i < count; i++) {
    hg_bytes bytes = {call->scratch + *end, lengths[i]};
    if (lengths[i] == IN_ARRAY) {
      if (!hg_value_bytes(call->env, *arrays++, &bytes))
        return false;
    } else {
      if (!hg_require(call, bytes.length <= HG_SCRATCH_SIZE - *end,
                      "the messages pass the scratch area's end"))
        return false;
      *end += bytes.length;
    }
    messages[i] = hg_message_of(bytes);
  }
  return true;
}

static napi_value many(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_message messages[MAX_MESSAGES];
  hg_batch batch = {.messages = messages};
  if (!hg_call_begin(&call, env, info, 5) || !hg_arg_size(&call, 2, MAX_MESSAGES, &batch.count) ||
      !hg_arg_size(&call, 3, HG_HASH_MAX_DIGEST, &batch.output_length))
    return NULL;

  /* Reading an element may run a getter, so all are read before any pointer is taken. */
  uint32_t lengths[MAX_MESSAGES], array_count = 0;
  napi_value arrays[MAX_MESSAGES];
  memcpy(lengths, call.scratch + LENGTHS_AT, batch.count * 4);
  for (size_t i = 0; i < batch.count; i++) {
    if (lengths[i] != IN_ARRAY)
      continue;
    if (!hg_ok(env, napi_get_element(env, call.args[4], array_count, &arrays[array_count])))
      return NULL;
    array_count++;
  }

  hg_hasher *hasher;
  size_t end;
  if (hg_arg_hasher(&call, 0, &hasher) && hg_require_output(&call, hasher, batch.output_length) &&
      read_messages(&call, lengths, arrays, batch.count, messages, &end)) {
    batch.out = call.scratch + DIGESTS_AT;
    hg_hasher_digest_batch(hasher, &batch);
    hg_wipe(call.scratch + LENGTHS_AT, batch.count * 4);
    hg_wipe(call.scratch + MESSAGES_AT, end - MESSAGES_AT);
  }
  return NULL;
}

static napi_value packed(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_hasher *hasher;
  hg_bytes input, output;
  hg_batch batch = {0};
  if (!hg_call_begin(&call, env, info, 6) || !hg_arg_hasher(&call, 0, &hasher) ||
      !hg_arg_bytes(&call, 2, &input) || !hg_arg_size(&call, 3, SIZE_MAX, &batch.item_length) ||
      !hg_arg_bytes(&call, 4, &output) || !hg_arg_size(&call, 5, SIZE_MAX, &batch.output_length) ||
      !hg_require_output(&call, hasher, batch.output_length) ||
      !hg_require_apart(&call, hasher, output) ||
      !hg_require(&call, batch.item_length > 0, "an item cannot be empty"))
    return NULL;
  batch.count = input.length / batch.item_length;
  if (batch.count == 0 || batch.output_length == 0 ||
      !hg_require(&call, batch.count <= output.length / batch.output_length,
                  "the output is too short"))
    return NULL;

  /* Lanes finish out of order, so digests that would land on the input wait elsewhere. */
  output.length = batch.count * batch.output_length;
  batch.packed = input.data;
  batch.out = hg_overlap(input, output) ? malloc(output.length) : output.data;
  if (!batch.out) {
    hg_throw_no_memory(env, "no memory for the digests of overlapping input");
    return NULL;
  }
  hg_hasher_digest_batch(hasher, &batch);
  if (batch.out != output.data) {
    memcpy(output.data, batch.out, output.length);
    hg_wipe(batch.out, output.length);
    free(batch.out);
  }
  return NULL;
}

bool hg_register_hash_batches(const hg_module *module) {
  static const hg_function functions[] = {{"many", many}, {"packed", packed}};
  return hg_export_functions(module, functions, HG_COUNT(functions));
}
