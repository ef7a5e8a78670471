/* Hashing on the thread pool. A job works on its own copy of the hasher, and on a piece of shared
 * memory, which JavaScript can neither transfer nor shrink. */
#include <stdlib.h>

#include "hash.h"
#include "hash/blake3/blake3.h"
#include "secret.h"

typedef struct {
  napi_async_work work;
  napi_deferred deferred;
  napi_ref piece_owner, state_owner;
  size_t state_offset;
  hg_bytes piece;
  bool is_subtree;
  uint64_t position;
  hg_any_hasher copy;
} hash_job;

static void free_job(napi_env env, hash_job *job) {
  if (job->work)
    napi_delete_async_work(env, job->work);
  if (job->piece_owner)
    napi_delete_reference(env, job->piece_owner);
  if (job->state_owner)
    napi_delete_reference(env, job->state_owner);
  hg_wipe(job, sizeof *job);
  free(job);
}

static void execute(napi_env env, void *data) {
  (void)env;
  hash_job *job = data;
  if (job->is_subtree) {
    uint8_t pair[HG_BLAKE3_PAIR];
    hg_blake3_hash_subtree(job->copy.states, job->position, hg_message_of(job->piece), pair);
    memcpy(job->piece.data, pair, sizeof pair);
  } else {
    hg_hasher_update(&job->copy.hasher, hg_message_of(job->piece));
  }
}

/* The state's buffer may have gone while the job ran. */
static bool write_back(napi_env env, const hash_job *job) {
  napi_value buffer;
  void *data;
  size_t length, size = hg_hasher_size(&job->copy.hasher);
  if (napi_get_reference_value(env, job->state_owner, &buffer) != napi_ok ||
      napi_get_arraybuffer_info(env, buffer, &data, &length) != napi_ok ||
      length < job->state_offset + size)
    return false;
  memcpy((uint8_t *)data + job->state_offset, &job->copy, size);
  return true;
}

/* Also runs while a worker ends, when these calls fail without harm. */
static void complete(napi_env env, napi_status status, void *data) {
  hash_job *job = data;
  napi_value done;
  if (napi_get_boolean(env, status == napi_ok && (job->is_subtree || write_back(env, job)),
                       &done) == napi_ok)
    napi_resolve_deferred(env, job->deferred, done);
  free_job(env, job);
}

static bool arg_piece(const hg_call *call, size_t index, hg_bytes *piece) {
  napi_value buffer;
  bool unshared = true;
  return hg_arg_bytes(call, index, piece) &&
         hg_ok(call->env, napi_get_typedarray_info(call->env, call->args[index], NULL, NULL, NULL,
                                                   &buffer, NULL)) &&
         hg_ok(call->env, napi_is_arraybuffer(call->env, buffer, &unshared)) &&
         (!unshared || hg_throw_type(call->env, "expected a view of a SharedArrayBuffer"));
}

/* `call` starts with the hasher and the piece. */
static napi_value start_job(const hg_call *call, const hg_hasher *hasher, hg_bytes piece,
                            const uint64_t *subtree_position) {
  napi_env env = call->env;
  hash_job *job = calloc(1, sizeof *job);
  if (!job) {
    hg_throw_no_memory(env, "no memory for a hashing job");
    return NULL;
  }
  job->piece = piece;
  job->is_subtree = subtree_position != NULL;
  job->position = subtree_position ? *subtree_position : 0;
  memcpy(&job->copy, hasher, hg_hasher_size(hasher));

  napi_value name, promise;
  if (hg_arg_size(call, 1, SIZE_MAX, &job->state_offset) &&
      hg_ok(env, napi_create_reference(env, call->args[0], 1, &job->state_owner)) &&
      hg_ok(env, napi_create_reference(env, call->args[2], 1, &job->piece_owner)) &&
      hg_ok(env, napi_create_string_latin1(env, "hagane:hash", NAPI_AUTO_LENGTH, &name)) &&
      hg_ok(env, napi_create_async_work(env, NULL, name, execute, complete, job, &job->work)) &&
      hg_ok(env, napi_create_promise(env, &job->deferred, &promise)) &&
      hg_ok(env, napi_queue_async_work(env, job->work)))
    return promise;
  free_job(env, job);
  return NULL;
}

static napi_value update_in_background(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_hasher *hasher;
  hg_bytes piece;
  bool ok = hg_call_begin(&call, env, info, 3) && hg_arg_hasher(&call, 0, &hasher) &&
            arg_piece(&call, 2, &piece);
  return ok ? start_job(&call, hasher, piece, NULL) : NULL;
}

static bool subtree_args(const hg_call *call, hg_hasher **hasher, hg_bytes *piece,
                         uint64_t *position) {
  return hg_arg_hasher(call, 0, hasher) && arg_piece(call, 2, piece) &&
         hg_arg_integer(call, 3, UINT64_MAX, position) &&
         hg_require(call,
                    hg_hasher_hash(*hasher)->mode == &hg_blake3_mode &&
                        hg_blake3_is_subtree(*position, piece->length),
                    "the piece is not a BLAKE3 subtree");
}

static napi_value subtree_in_background(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_hasher *hasher;
  hg_bytes piece;
  uint64_t position;
  bool ok = hg_call_begin(&call, env, info, 4) && subtree_args(&call, &hasher, &piece, &position);
  return ok ? start_job(&call, hasher, piece, &position) : NULL;
}

static napi_value append_subtree(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_hasher *hasher;
  hg_bytes piece;
  uint64_t position;
  if (hg_call_begin(&call, env, info, 4) && subtree_args(&call, &hasher, &piece, &position))
    hg_require(&call, hg_blake3_append_subtree(hasher + 1, position, piece.length, piece.data),
               "the subtree is out of order");
  return NULL;
}

/* JavaScript copies into shared memory a word or even a byte at a time. */
static napi_value fill_piece(napi_env env, napi_callback_info info) {
  hg_call call;
  hg_bytes piece, input;
  if (hg_call_begin(&call, env, info, 2) && hg_arg_bytes(&call, 0, &piece) &&
      hg_arg_bytes(&call, 1, &input) &&
      hg_require(&call, input.length <= piece.length, "the input is longer than the piece"))
    memmove(piece.data, input.data, input.length);
  return NULL;
}

bool hg_register_hash_jobs(const hg_module *module) {
  static const hg_function functions[] = {{"updateInBackground", update_in_background},
                                          {"subtreeInBackground", subtree_in_background},
                                          {"appendSubtree", append_subtree},
                                          {"fillPiece", fill_piece}};
  return hg_export_functions(module, functions, HG_COUNT(functions));
}
