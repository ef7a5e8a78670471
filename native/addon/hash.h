/* Argument readers that the hash functions share. lib/native/hash.ts describes each function. */
#ifndef HG_ADDON_HASH_H
#define HG_ADDON_HASH_H

#include "hash/hasher.h"
#include "module.h"

/* Two arguments that lead to a sound hasher. */
bool hg_arg_hasher(const hg_call *call, size_t index, hg_hasher **hasher);

/* Writing over a hasher while it works would undo the check of its soundness. */
bool hg_require_apart(const hg_call *call, const hg_hasher *hasher, hg_bytes memory);

bool hg_require_output(const hg_call *call, const hg_hasher *hasher, size_t length);

HG_INLINE hg_message hg_message_of(hg_bytes bytes) {
  return (hg_message){bytes.data, bytes.length};
}

bool hg_register_hash_batches(const hg_module *module);
bool hg_register_hash_jobs(const hg_module *module);

#endif
