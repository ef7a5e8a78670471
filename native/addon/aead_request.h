/* What the AEAD calls have in common: a request at the start of the scratch area. */
#ifndef HG_AEAD_REQUEST_H
#define HG_AEAD_REQUEST_H

#include "aead/aead.h"
#include "call.h"

/* lib/native/aead.ts has the same layout. Numbers cost less here than as arguments. */
typedef struct {
  uint32_t algorithm;
  uint32_t opening;
  uint32_t aad_length; /* beyond `aad`, the associated data is an argument instead */
  uint32_t text_length;
  uint8_t nonce[48];
  uint8_t aad[960];
  uint8_t text[HG_SCRATCH_SIZE - 1024];
} hg_aead_request;

/* Sealing or opening with a prepared key. */
typedef struct {
  const hg_aead *aead;
  void *state;
  bool opening;
} hg_aead_operation;

HG_INLINE hg_aead_request *hg_aead_request_of(const hg_call *call) {
  return (hg_aead_request *)call->scratch;
}

/* From the request and the first two arguments, which lead to the state. */
bool hg_aead_read_operation(const hg_call *call, hg_aead_operation *operation);

/* The length of the text in an input, which for opening ends with a tag. */
bool hg_aead_text_length(const hg_call *call, const hg_aead_operation *operation,
                         size_t input_length, size_t *length);

/* (state, offset, input, aad): a promise of the result in an ArrayBuffer, or of null for a wrong
 * tag. */
napi_value hg_aead_crypt_async(napi_env env, napi_callback_info info);

#endif
