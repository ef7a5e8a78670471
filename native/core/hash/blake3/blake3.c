/* Incremental BLAKE3: the open chunk, the stack of finished subtrees, and output. */
#include "hash/blake3/blake3.h"

#include "hash/blake3/tree.h"
#include "hash/constants.h"
#include "hash/hasher.h"
#include "secret.h"
#include "words.h"

/* 2^64 bytes. */
#define MAX_CHUNKS ((uint64_t)1 << 54)

/* A compression that is waiting to learn whether it is the root. */
typedef struct {
  uint32_t cv[8];
  uint8_t block[BLAKE3_BLOCK]; /* zero past `length` */
  uint32_t length;
  uint32_t flags;
} pending_block;

typedef struct {
  hg_blake3_key key;
  uint32_t chunk_length; /* taken by the open chunk, `pending` included */
  pending_block pending; /* the open chunk's last block, or the root once squeezing */
  uint32_t squeezing;
  uint32_t depth;
  uint64_t chunks; /* before the open one */
  uint64_t squeezed;
  /* Subtrees, largest first. They merge only when more input comes: the last merge is the root. */
  uint8_t stack[55 * BLAKE3_CV];
} blake3_state;

_Static_assert(sizeof(blake3_state) <= HG_HASH_MAX_STATE, "the largest state");

static void set_pending(pending_block *pending, const uint32_t cv[8], uint32_t length,
                        uint32_t flags) {
  memcpy(pending->cv, cv, BLAKE3_CV);
  hg_wipe(pending->block, BLAKE3_BLOCK);
  pending->length = length;
  pending->flags = flags;
}

static void open_chunk(blake3_state *state) {
  state->chunk_length = 0;
  set_pending(&state->pending, state->key.words, 0, state->key.flags | CHUNK_START);
}

static void start(blake3_state *state, const uint8_t *key, uint32_t flags) {
  for (int i = 0; i < 8; i++)
    state->key.words[i] = key ? hg_load32_le(key + 4 * i) : SHA256_IV[i];
  state->key.flags = flags;
  state->squeezing = state->depth = 0;
  state->chunks = state->squeezed = 0;
  open_chunk(state);
}

static void init(const hg_hash *hash, void *state, size_t output_length, hg_message key) {
  (void)hash, (void)output_length;
  start(state, key.length > 0 ? key.data : NULL, key.length > 0 ? KEYED_HASH : 0);
}

static bool is_sound(const hg_hash *hash, const void *memory) {
  (void)hash;
  const blake3_state *state = memory;
  return state->chunk_length <= BLAKE3_CHUNK && state->pending.length <= BLAKE3_BLOCK &&
         state->chunks < MAX_CHUNKS && state->depth <= sizeof state->stack / BLAKE3_CV;
}

/* Writes the first `words` words of a pending block's compression. */
static void finish_block(const pending_block *pending, uint64_t counter, uint32_t flags,
                         uint8_t *out, size_t words) {
  uint32_t result[16];
  hg_blake3_compress(pending->cv, pending->block, pending->length, counter, pending->flags | flags,
                     result);
  for (size_t i = 0; i < words; i++)
    hg_store32_le(out + 4 * i, result[i]);
  hg_wipe(result, sizeof result);
}

/* Leaves one subtree for each set bit of the chunk count. */
static void merge_stack(blake3_state *state) {
  uint32_t subtrees = 0;
  for (uint64_t bits = state->chunks; bits != 0; bits &= bits - 1)
    subtrees++;
  for (; state->depth > subtrees && state->depth >= 2; state->depth--) {
    uint8_t *pair = state->stack + (state->depth - 2) * BLAKE3_CV;
    hg_blake3_hash_parent(&state->key, pair, pair);
    hg_wipe(pair + BLAKE3_CV, BLAKE3_CV);
  }
}

static void push(blake3_state *state, const uint8_t cv[BLAKE3_CV], uint64_t chunks) {
  merge_stack(state);
  memcpy(state->stack + state->depth++ * BLAKE3_CV, cv, BLAKE3_CV);
  state->chunks += chunks;
}

static void push_pair(blake3_state *state, const uint8_t pair[HG_BLAKE3_PAIR], uint64_t chunks) {
  push(state, pair, chunks / 2);
  push(state, pair + BLAKE3_CV, chunks / 2);
}

static void close_chunk(blake3_state *state) {
  uint8_t cv[BLAKE3_CV];
  finish_block(&state->pending, state->chunks, CHUNK_END, cv, 8);
  push(state, cv, 1);
  open_chunk(state);
  hg_wipe(cv, sizeof cv);
}

/* The input fits in the open chunk. */
static void fill_chunk(blake3_state *state, const uint8_t *in, size_t length) {
  pending_block *pending = &state->pending;
  size_t taken = HG_MIN(length, BLAKE3_BLOCK - pending->length);
  memcpy(pending->block + pending->length, in, taken);
  pending->length += (uint32_t)taken;
  state->chunk_length += (uint32_t)length;
  if (taken == length)
    return;

  uint32_t cv[16];
  hg_blake3_compress(pending->cv, pending->block, BLAKE3_BLOCK, state->chunks, pending->flags, cv);
  for (; length - taken > BLAKE3_BLOCK; taken += BLAKE3_BLOCK)
    hg_blake3_compress(cv, in + taken, BLAKE3_BLOCK, state->chunks, state->key.flags, cv);
  set_pending(pending, cv, (uint32_t)(length - taken), state->key.flags);
  memcpy(pending->block, in + taken, pending->length);
  hg_wipe(cv, sizeof cv);
}

/* All the chunks go through the lanes together, however they divide into subtrees. */
static HG_NOINLINE void add_chunks(blake3_state *state, const uint8_t *in, size_t count) {
  uint8_t cvs[BLAKE3_GROUP * BLAKE3_CV];
  hg_blake3_hash_chunks(&state->key, in, count, state->chunks, cvs);
  for (size_t done = 0, width; done < count; done += width) {
    for (width = 1; 2 * width <= count - done && state->chunks % (2 * width) == 0;)
      width *= 2;
    uint8_t *subtree = cvs + done * BLAKE3_CV;
    hg_blake3_reduce_to_pair(&state->key, subtree, width);
    width == 1 ? push(state, subtree, 1) : push_pair(state, subtree, width);
  }
  hg_wipe(cvs, count * BLAKE3_CV);
}

static void update(const hg_hash *hash, void *memory, const uint8_t *in, size_t length) {
  (void)hash;
  blake3_state *state = memory;
  for (size_t taken; length > 0; in += taken, length -= taken) {
    if (state->chunk_length == BLAKE3_CHUNK)
      close_chunk(state);
    /* A lone chunk stays open, since it may be the root. */
    if (state->chunk_length == 0 && length > BLAKE3_CHUNK) {
      size_t count =
          HG_MIN(length / BLAKE3_CHUNK, BLAKE3_GROUP - (size_t)(state->chunks % BLAKE3_GROUP));
      add_chunks(state, in, count);
      taken = count * BLAKE3_CHUNK;
    } else {
      taken = HG_MIN(length, BLAKE3_CHUNK - state->chunk_length);
      fill_chunk(state, in, taken);
    }
  }
}

/* Folds the tree's right edge until `pending` is the root. */
static void end_input(blake3_state *state) {
  pending_block *pending = &state->pending;
  uint8_t right[BLAKE3_CV];
  if (state->chunk_length == 0 && state->depth >= 2) {
    memcpy(right, state->stack + --state->depth * BLAKE3_CV, BLAKE3_CV);
  } else {
    pending->flags |= CHUNK_END;
    if (state->depth == 0)
      return;
    merge_stack(state);
    finish_block(pending, state->chunks, 0, right, 8);
  }
  set_pending(pending, state->key.words, BLAKE3_BLOCK, state->key.flags | PARENT);
  memcpy(pending->block + BLAKE3_CV, right, BLAKE3_CV);
  for (;;) {
    memcpy(pending->block, state->stack + --state->depth * BLAKE3_CV, BLAKE3_CV);
    if (state->depth == 0)
      break;
    finish_block(pending, 0, 0, pending->block + BLAKE3_CV, 8);
  }
  hg_wipe(right, sizeof right);
}

static void squeeze(const hg_hash *hash, void *memory, uint8_t *out, size_t length) {
  (void)hash;
  blake3_state *state = memory;
  if (!state->squeezing)
    end_input(state);
  state->squeezing = true;

  const pending_block *root = &state->pending;
  const hg_blake3_lanes *kernel = hg_blake3_select()->lanes;
  for (size_t taken; length > 0; out += taken, length -= taken, state->squeezed += taken) {
    uint64_t counter = state->squeezed / BLAKE3_BLOCK;
    size_t skip = (size_t)(state->squeezed % BLAKE3_BLOCK);
    if (kernel && skip == 0 && length >= kernel->lanes * BLAKE3_BLOCK) {
      kernel->extend(root->cv, root->block, root->length, counter, root->flags | ROOT, out);
      taken = kernel->lanes * BLAKE3_BLOCK;
    } else {
      uint8_t block[BLAKE3_BLOCK];
      finish_block(root, counter, ROOT, block, 16);
      taken = HG_MIN(length, BLAKE3_BLOCK - skip);
      memcpy(out, block + skip, taken);
      hg_wipe(block, sizeof block);
    }
  }
}

static bool is_empty(const blake3_state *state) {
  return state->chunks == 0 && state->chunk_length == 0;
}

static void digest(const hg_hash *hash, const void *memory, const uint8_t *in, size_t length,
                   uint8_t *out, size_t output_length) {
  const blake3_state *state = memory;
  if (is_empty(state) && length <= BLAKE3_CHUNK && output_length == BLAKE3_CV) {
    hg_blake3_hash_node(&state->key,
                        (hg_blake3_node){in, (uint32_t)length, CHUNK_END | ROOT, 0, out});
    return;
  }
  /* Most of the stack is unused, and too large to copy and wipe for a short message. */
  blake3_state copy;
  memcpy(&copy, state, offsetof(blake3_state, stack) + state->depth * BLAKE3_CV);
  update(hash, &copy, in, length);
  size_t used = offsetof(blake3_state, stack) + copy.depth * BLAKE3_CV;
  squeeze(hash, &copy, out, output_length);
  hg_wipe(&copy, used);
}

static size_t digest_lanes(const hg_hash *hash, const void *memory, const hg_batch *batch) {
  const blake3_state *state = memory;
  return is_empty(state) ? hg_blake3_digest_batch(hash, state, &state->key, batch) : 0;
}

static const char *kernel_name(void) {
  return hg_blake3_select()->name;
}

const hg_hash_mode hg_blake3_mode = {
    .state_size = sizeof(blake3_state),
    .init = init,
    .is_sound = is_sound,
    .update = update,
    .digest = digest,
    .squeeze = squeeze,
    .digest_lanes = digest_lanes,
    .kernel_name = kernel_name,
    .lanes_kernel_name = kernel_name,
};

void hg_blake3_init_derive_key(void *state, hg_message context) {
  uint8_t key[BLAKE3_CV];
  start(state, NULL, DERIVE_KEY_CONTEXT);
  digest(NULL, state, context.data, context.length, key, sizeof key);
  start(state, key, DERIVE_KEY_MATERIAL);
}

bool hg_blake3_is_subtree(uint64_t position, uint64_t length) {
  return length >= 2 * BLAKE3_CHUNK && (length & (length - 1)) == 0 && position % length == 0;
}

static HG_NOINLINE void hash_group(const hg_blake3_key *key, uint64_t position, hg_message group,
                                   uint8_t pair[HG_BLAKE3_PAIR]) {
  uint8_t cvs[BLAKE3_GROUP * BLAKE3_CV];
  size_t count = group.length / BLAKE3_CHUNK;
  hg_blake3_hash_chunks(key, group.data, count, position / BLAKE3_CHUNK, cvs);
  hg_blake3_reduce_to_pair(key, cvs, count);
  memcpy(pair, cvs, HG_BLAKE3_PAIR);
  hg_wipe(cvs, count * BLAKE3_CV);
}

void hg_blake3_hash_subtree(const void *state, uint64_t position, hg_message subtree,
                            uint8_t pair[HG_BLAKE3_PAIR]) {
  const hg_blake3_key *key = &((const blake3_state *)state)->key;
  if (subtree.length <= BLAKE3_GROUP * BLAKE3_CHUNK) {
    hash_group(key, position, subtree, pair);
    return;
  }
  uint8_t below[HG_BLAKE3_PAIR];
  for (size_t side = 0, half = subtree.length / 2; side < 2; side++) {
    hg_blake3_hash_subtree(state, position + side * half,
                           (hg_message){subtree.data + side * half, half}, below);
    hg_blake3_hash_parent(key, below, pair + side * BLAKE3_CV);
  }
  hg_wipe(below, sizeof below);
}

bool hg_blake3_append_subtree(void *memory, uint64_t position, uint64_t length,
                              const uint8_t pair[HG_BLAKE3_PAIR]) {
  blake3_state *state = memory;
  if (!hg_blake3_is_subtree(position, length) ||
      state->chunks * BLAKE3_CHUNK + state->chunk_length != position)
    return false;
  if (state->chunk_length > 0)
    close_chunk(state);
  push_pair(state, pair, length / BLAKE3_CHUNK);
  return true;
}
