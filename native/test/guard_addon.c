/* Gives JavaScript guarded memory, so that the addon's arguments can end at a page edge. */
#include "guard.h"

#include <node_api.h>

/* (size): an ArrayBuffer of at least that size, with a page that faults on either side. */
static napi_value allocate(napi_env env, napi_callback_info info) {
  size_t count = 1;
  uint32_t size;
  napi_value argument, buffer = NULL;
  CHECK(napi_get_cb_info(env, info, &count, &argument, NULL, NULL) == napi_ok &&
            napi_get_value_uint32(env, argument, &size) == napi_ok,
        "expected a size");
  guarded memory = guarded_memory(size);
  napi_create_external_arraybuffer(env, memory.start, (size_t)(memory.end - memory.start), NULL,
                                   NULL, &buffer);
  return buffer;
}

NAPI_MODULE_INIT() {
  napi_create_function(env, "allocate", NAPI_AUTO_LENGTH, allocate, NULL, &exports);
  return exports;
}
