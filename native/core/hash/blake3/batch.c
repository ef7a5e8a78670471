/* Many messages at once: the chunks of all of them share the lanes, then each level of parents. */
#include "hash/blake3/tree.h"
#include "secret.h"

/* A message of more chunks than this fills the lanes by itself. */
#define MAX_SHARED_CHUNKS 64

typedef struct {
  const hg_blake3_key *key;
  const hg_blake3_lanes *kernel;
  size_t count;
  hg_blake3_node nodes[BLAKE3_MAX_LANES];
} node_queue;

static void flush(node_queue *queue) {
  if (queue->count >= BLAKE3_MIN_LANES) {
    queue->kernel->hash_nodes(queue->key, queue->nodes, queue->count);
  } else {
    for (size_t i = 0; i < queue->count; i++)
      hg_blake3_hash_node(queue->key, queue->nodes[i]);
  }
  queue->count = 0;
}

HG_INLINE void enqueue(node_queue *queue, hg_blake3_node node) {
  queue->nodes[queue->count++] = node;
  if (queue->count == queue->kernel->lanes)
    flush(queue);
}

/* Messages of two chunks or more, and the current level of their trees. */
typedef struct {
  size_t tree_count, cv_count;
  struct {
    size_t first, width;
    uint8_t *out;
  } trees[BLAKE3_GROUP / 2];
  uint8_t levels[2][BLAKE3_GROUP][BLAKE3_CV];
} forest;

static void plant(forest *f, node_queue *queue, hg_message message, size_t chunks, uint8_t *out) {
  f->trees[f->tree_count].first = f->cv_count;
  f->trees[f->tree_count].width = chunks;
  f->trees[f->tree_count++].out = out;
  for (size_t i = 0; i < chunks; i++) {
    uint32_t length = (uint32_t)HG_MIN(message.length - i * BLAKE3_CHUNK, BLAKE3_CHUNK);
    enqueue(queue, (hg_blake3_node){message.data + i * BLAKE3_CHUNK, length, CHUNK_END, i,
                                    f->levels[0][f->cv_count++]});
  }
}

/* Pairing neighbours, with an odd one passed up as it is, gives BLAKE3's left-heavy tree. */
static void climb_to_roots(forest *f, node_queue *queue) {
  bool climbing = true;
  for (size_t level = 0; climbing; level ^= 1) {
    flush(queue);
    climbing = false;
    for (size_t t = 0; t < f->tree_count; t++) {
      size_t width = f->trees[t].width;
      if (width == 1)
        continue;
      uint8_t *below = (uint8_t *)f->levels[level] + f->trees[t].first * BLAKE3_CV;
      uint8_t *above = width == 2 ? f->trees[t].out
                                  : (uint8_t *)f->levels[level ^ 1] + f->trees[t].first * BLAKE3_CV;
      for (size_t i = 0; i < width / 2; i++)
        enqueue(queue,
                (hg_blake3_node){below + i * BLAKE3_BLOCK, BLAKE3_BLOCK,
                                 PARENT | (width == 2 ? ROOT : 0), 0, above + i * BLAKE3_CV});
      if (width % 2 == 1)
        memcpy(above + width / 2 * BLAKE3_CV, below + (width - 1) * BLAKE3_CV, BLAKE3_CV);
      f->trees[t].width = (width + 1) / 2;
      climbing = true;
    }
  }
  hg_wipe(f->levels[0], f->cv_count * BLAKE3_CV);
  hg_wipe(f->levels[1], f->cv_count * BLAKE3_CV);
  f->tree_count = f->cv_count = 0;
}

size_t hg_blake3_digest_batch(const hg_hash *hash, const void *state, const hg_blake3_key *key,
                              const hg_batch *batch) {
  node_queue queue = {.key = key, .kernel = hg_blake3_select()->lanes};
  if (!queue.kernel || batch->output_length != BLAKE3_CV)
    return 0;

  forest f;
  f.tree_count = f.cv_count = 0;
  for (size_t i = 0; i < batch->count; i++) {
    hg_message message = hg_batch_message(batch, i);
    uint8_t *out = batch->out + i * BLAKE3_CV;
    if (message.length <= BLAKE3_CHUNK) {
      enqueue(&queue,
              (hg_blake3_node){message.data, (uint32_t)message.length, CHUNK_END | ROOT, 0, out});
    } else if (message.length > MAX_SHARED_CHUNKS * BLAKE3_CHUNK) {
      hash->mode->digest(hash, state, message.data, message.length, out, BLAKE3_CV);
    } else {
      size_t chunks = (message.length + BLAKE3_CHUNK - 1) / BLAKE3_CHUNK;
      if (f.cv_count + chunks > BLAKE3_GROUP)
        climb_to_roots(&f, &queue);
      plant(&f, &queue, message, chunks, out);
    }
  }
  climb_to_roots(&f, &queue);
  return batch->count;
}
