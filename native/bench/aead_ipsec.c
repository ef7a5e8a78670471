/* intel-ipsec-mb as an addon, so that the benchmark can time it in turns with ours. `seal` takes no
 * arguments, which leaves it the cost of an empty call beyond that of C. For the benchmark alone:
 * it trusts its caller. */
#include <intel-ipsec-mb.h>
#include <node_api.h>

enum { OUT, KEY, NONCE, PLAINTEXT, AAD, ARRAYS };

static IMB_MGR *manager;
static struct gcm_key_data gcm_key;
static uint8_t *bytes[ARRAYS];
static size_t lengths[ARRAYS];

/* (out, key, nonce, plaintext, aad), which the caller keeps alive. */
static napi_value set_up(napi_env env, napi_callback_info info) {
  napi_value args[ARRAYS];
  size_t count = ARRAYS;
  napi_get_cb_info(env, info, &count, args, NULL, NULL);
  for (int i = 0; i < ARRAYS; i++)
    napi_get_typedarray_info(env, args[i], NULL, &lengths[i], (void **)&bytes[i], NULL, NULL);
  IMB_AES256_GCM_PRE(manager, bytes[KEY], &gcm_key);
  return NULL;
}

static napi_value seal_gcm(napi_env env, napi_callback_info info) {
  struct gcm_context_data context;
  (void)env, (void)info;
  IMB_AES256_GCM_ENC(manager, &gcm_key, &context, bytes[OUT], bytes[PLAINTEXT], lengths[PLAINTEXT],
                     bytes[NONCE], bytes[AAD], lengths[AAD], bytes[OUT] + lengths[PLAINTEXT], 16);
  return NULL;
}

static napi_value seal_chacha(napi_env env, napi_callback_info info) {
  (void)env, (void)info;
  *IMB_GET_NEXT_JOB(manager) = (IMB_JOB){
      .cipher_mode = IMB_CIPHER_CHACHA20_POLY1305,
      .hash_alg = IMB_AUTH_CHACHA20_POLY1305,
      .cipher_direction = IMB_DIR_ENCRYPT,
      .chain_order = IMB_ORDER_CIPHER_HASH,
      .enc_keys = bytes[KEY],
      .key_len_in_bytes = lengths[KEY],
      .iv = bytes[NONCE],
      .iv_len_in_bytes = lengths[NONCE],
      .src = bytes[PLAINTEXT],
      .dst = bytes[OUT],
      .msg_len_to_cipher_in_bytes = lengths[PLAINTEXT],
      .msg_len_to_hash_in_bytes = lengths[PLAINTEXT],
      .u.CHACHA20_POLY1305 = {.aad = bytes[AAD], .aad_len_in_bytes = lengths[AAD]},
      .auth_tag_output = bytes[OUT] + lengths[PLAINTEXT],
      .auth_tag_output_len_in_bytes = 16,
  };
  if (!IMB_SUBMIT_JOB_NOCHECK(manager))
    IMB_FLUSH_JOB(manager);
  return NULL;
}

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {
      {.utf8name = "setUp", .method = set_up},
      {.utf8name = "aes256gcm", .method = seal_gcm},
      {.utf8name = "chacha20poly1305", .method = seal_chacha},
  };
  manager = alloc_mb_mgr(0);
  init_mb_mgr_auto(manager, NULL);
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
