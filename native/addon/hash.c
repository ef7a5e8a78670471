/* Hashing one message, on the calling thread. */
#include "hash.h"

#include <stdio.h>

#include "hash/blake3/blake3.h"
#include "secret.h"

/* The scratch area holds a short output, and after it a short input. */
#define INPUT_AT HG_HASH_MAX_DIGEST
#define INPUT_ROOM (HG_SCRATCH_SIZE - INPUT_AT)

enum { KIND_HASH, KIND_HMAC, KIND_DERIVE_KEY };

bool hg_arg_hasher(const hg_call *call, size_t index, hg_hasher **hasher) {
  hg_bytes state;
  if (!hg_arg_state(call, index, sizeof(hg_hasher), &state))
    return false;
  *hasher = (hg_hasher *)state.data;
  /* Any call may write to the scratch area. */
  return hg_require(call,
                    hg_hasher_is_sound(*hasher, state.length) &&
                        !hg_overlap(state, (hg_bytes){call->scratch, HG_SCRATCH_SIZE}),
                    "the hasher's state is damaged");
}

bool hg_require_apart(const hg_call *call, const hg_hasher *hasher, hg_bytes memory) {
  hg_bytes state = {(uint8_t *)hasher, hg_hasher_size(hasher)};
  return hg_require(call, !hg_overlap(state, memory), "a buffer overlaps the hasher's state");
}

bool hg_require_output(const hg_call *call, const hg_hasher *hasher, size_t length) {
  return hg_require(call, hg_hasher_allows_output(hasher, length),
                    "the algorithm has no output of this length");
}

static bool arg_hash(const hg_call *call, size_t index, const hg_hash **hash) {
  size_t row;
  if (!hg_arg_size(call, index, HG_HASH_COUNT - 1, &row))
    return false;
  *hash = &hg_hashes[row];
  return true;
}

/* A count of bytes in the scratch area, a string to encode there, or a Uint8Array. Read it last:
 * once it succeeds, end_input must follow. */
static bool arg_input(const hg_call *call, size_t index, hg_bytes *input) {
  input->data = call->scratch + INPUT_AT;
  if (hg_arg_is(call, index, napi_number))
    return hg_arg_size(call, index, INPUT_ROOM, &input->length);
  if (!hg_arg_is(call, index, napi_string))
    return hg_arg_bytes(call, index, input);
  return hg_ok(call->env,
               napi_get_value_string_utf8(call->env, call->args[index], (char *)input->data,
                                          INPUT_ROOM, &input->length)) &&
         hg_require(call, input->length + 4 < INPUT_ROOM, "the text is too long");
}

static void end_input(const hg_call *call, hg_bytes input) {
  if (input.data == call->scratch + INPUT_AT)
    hg_wipe(input.data, input.length);
}

/* A count of bytes to leave in the scratch area, or a Uint8Array to fill. */
static bool arg_output(const hg_call *call, size_t index, hg_bytes *output) {
  if (!hg_arg_is(call, index, napi_number))
    return hg_arg_bytes(call, index, output);
  output->data = call->scratch;
  return hg_arg_size(call, index, INPUT_AT, &output->length);
}

static napi_value digest(napi_env env, napi_callback_info info) {
  hg_call call;
  const hg_hash *hash;
  hg_bytes input;
  if (hg_call_begin(&call, env, info, 2) && arg_hash(&call, 0, &hash) &&
      arg_input(&call, 1, &input)) {
    hg_hash_digest(hash, hg_message_of(input), call.scratch);
    end_input(&call, input);
  }
  return NULL;
}

/* The algorithm and the input's length come as two words in the output's place, since arguments
 * would take a tenth of the whole call. */
static napi_value digest_staged(napi_env env, napi_callback_info info) {
  hg_call call;
  if (!hg_call_begin(&call, env, info, 0))
    return NULL;
  const uint32_t *request = (const uint32_t *)call.scratch;
  size_t row = request[0];
  hg_bytes input = {call.scratch + INPUT_AT, request[1]};
  if (hg_require(&call, row < HG_HASH_COUNT && input.length <= INPUT_ROOM,
                 "no such algorithm, or too long an input")) {
    hg_hash_digest(&hg_hashes[row], hg_message_of(input), call.scratch);
    end_input(&call, input);
  }
  return NULL;
}

static bool start_hasher(hg_hasher *hasher, const hg_hash *hash, size_t kind, size_t output_length,
                         hg_message key) {
  if (!hg_hash_allows_output(hash, output_length))
    return false;
  if (kind == KIND_HMAC) {
    hg_hasher_init_hmac(hasher, hash, key);
  } else if (kind == KIND_DERIVE_KEY && hash->mode == &hg_blake3_mode) {
    hg_hasher_init(hasher, hash, output_length, (hg_message){NULL, 0});
    hg_blake3_init_derive_key(hasher + 1, key);
  } else if (kind == KIND_HASH && hg_hash_allows_key(hash, key.length)) {
    hg_hasher_init(hasher, hash, output_length, key);
  } else {
    return false;
  }
  return true;
}

static napi_value init(napi_env env, napi_callback_info info) {
  hg_call call;
  const hg_hash *hash;
  size_t kind, output_length;
  hg_bytes state, key;
  if (hg_call_begin(&call, env, info, 6) && arg_hash(&call, 2, &hash) &&
      hg_arg_size(&call, 3, KIND_DERIVE_KEY, &kind) &&
      hg_arg_size(&call, 4, SIZE_MAX, &output_length) &&
      hg_arg_state(&call, 0, hg_hasher_size_for(hash, kind == KIND_HMAC), &state) &&
      arg_input(&call, 5, &key)) {
    bool started = !hg_overlap(state, key) && start_hasher((hg_hasher *)state.data, hash, kind,
                                                           output_length, hg_message_of(key));
    end_input(&call, key);
    hg_require(&call, started, "the algorithm does not take this key or length");
  }
  return NULL;
}

static napi_value update(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_hasher *hasher;
  hg_bytes input;
  if (hg_call_begin(&call, env, info, 3) && hg_arg_hasher(&call, 0, &hasher) &&
      arg_input(&call, 2, &input) && hg_require_apart(&call, hasher, input)) {
    hg_hasher_update(hasher, hg_message_of(input));
    end_input(&call, input);
  }
  return NULL;
}

static napi_value finish(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_hasher *hasher;
  hg_bytes input, output;
  if (hg_call_begin(&call, env, info, 4) && hg_arg_hasher(&call, 0, &hasher) &&
      arg_output(&call, 3, &output) && hg_require_output(&call, hasher, output.length) &&
      hg_require_apart(&call, hasher, output) && arg_input(&call, 2, &input)) {
    hg_hasher_digest(hasher, hg_message_of(input), output.data, output.length);
    end_input(&call, input);
  }
  return NULL;
}

static napi_value squeeze(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_hasher *hasher;
  hg_bytes output;
  if (hg_call_begin(&call, env, info, 3) && hg_arg_hasher(&call, 0, &hasher) &&
      arg_output(&call, 2, &output) && hg_require_apart(&call, hasher, output) &&
      hg_require(&call, hg_hasher_allows_output(hasher, SIZE_MAX), "the output is not extendable"))
    hg_hasher_squeeze(hasher, output.data, output.length);
  return NULL;
}

static napi_value copy(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_hasher *from;
  hg_bytes to;
  if (hg_call_begin(&call, env, info, 4) && hg_arg_hasher(&call, 2, &from) &&
      hg_arg_state(&call, 0, hg_hasher_size(from), &to))
    memmove(to.data, from, hg_hasher_size(from));
  return NULL;
}

static napi_value wipe(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_hasher *hasher;
  if (hg_call_begin(&call, env, info, 2) && hg_arg_hasher(&call, 0, &hasher))
    hg_wipe(hasher, hg_hasher_size(hasher));
  return NULL;
}

static bool describe_algorithm(const hg_module *module, napi_value list, uint32_t id) {
  napi_env env = module->env;
  const hg_hash *hash = &hg_hashes[id];
  const struct {
    const char *name;
    size_t value;
  } fields[] = {
      {"id", id},
      {"outputLength", hash->output_length},
      {"blockLength", hash->block_length},
      {"minOutput", hash->max_output_length ? hash->min_output_length : hash->output_length},
      {"maxOutput", hash->max_output_length ? hash->max_output_length : hash->output_length},
      {"minKey", hash->min_key_length},
      {"maxKey", hash->max_key_length},
      {"hasherSize", hg_hasher_size_for(hash, false)},
      {"hmacSize", hg_hasher_size_for(hash, true)},
  };
  napi_value entry;
  bool ok =
      hg_ok(env, napi_create_object(env, &entry)) && hg_set_string(env, entry, "name", hash->name);
  for (size_t i = 0; ok && i < HG_COUNT(fields); i++)
    ok = hg_set_number(env, entry, fields[i].name, (double)fields[i].value);
  return ok && hg_ok(env, napi_set_element(env, list, id, entry));
}

static bool report_kernels(const hg_module *module, const hg_hash *hash) {
  char batch[32];
  snprintf(batch, sizeof batch, "%s.many", hash->name);
  return hg_report_kernel(module, hash->name, hash->mode->kernel_name()) &&
         (!hash->mode->lanes_kernel_name ||
          hg_report_kernel(module, batch, hash->mode->lanes_kernel_name()));
}

bool hg_register_hash(const hg_module *module) {
  static const hg_function functions[] = {{"digest", digest}, {"digestStaged", digest_staged},
                                          {"init", init},     {"update", update},
                                          {"finish", finish}, {"squeeze", squeeze},
                                          {"copy", copy},     {"wipe", wipe}};
  napi_env env = module->env;
  napi_value list;
  bool ok = hg_ok(env, napi_create_array(env, &list)) &&
            hg_ok(env, napi_set_named_property(env, module->exports, "algorithms", list));
  for (uint32_t id = 0; ok && id < HG_HASH_COUNT; id++)
    ok = describe_algorithm(module, list, id) && report_kernels(module, &hg_hashes[id]);
  return ok && hg_export_functions(module, functions, HG_COUNT(functions)) &&
         hg_register_hash_batches(module) && hg_register_hash_jobs(module);
}
