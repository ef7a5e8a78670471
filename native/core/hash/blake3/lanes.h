/* The functions of an hg_blake3_lanes, with one node in each lane of a vector. The including file
 * defines GROUPS: how many vectors of nodes its registers can take at once. */
#include "hash/blake3/rounds.h"
#include "secret.h"

#define LANES LANES32

typedef struct {
  word low, high;
} counters;

KERNEL_TARGET HG_INLINE counters count_from(uint64_t first) {
  word steps;
  HG_UNROLL
  for (uint32_t lane = 0; lane < LANES; lane++)
    steps[lane] = lane;
  word low = steps + (uint32_t)first;
  /* A true comparison is -1, so this adds the carry. */
  return (counters){low, (uint32_t)(first >> 32) - (word)(low < steps)};
}

KERNEL_TARGET HG_INLINE void broadcast_words(word out[8], const uint32_t words[8]) {
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    out[i] = BROADCAST32(words[i]);
}

KERNEL_TARGET HG_INLINE void compress(word v[16], const word cv[8], const word m[16],
                                      counters counter, word length, word flags) {
  v[12] = counter.low, v[13] = counter.high, v[14] = length, v[15] = flags;
  run_rounds(1, v, cv, m);
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    v[i] ^= v[i + 8];
}

/* One group waits on its own results for half of the time, which a second one fills. */
KERNEL_TARGET HG_INLINE void hash_groups(int groups, const hg_blake3_key *key,
                                         const uint8_t *const in[], size_t size, uint64_t first,
                                         uint8_t *out) {
  bool parents = size == BLAKE3_BLOCK;
  size_t width = (size_t)groups * LANES;
  counters counter[GROUPS];
  word cv[GROUPS * 8];
  for (int g = 0; g < groups; g++) {
    counter[g] = parents ? (counters){{0}, {0}} : count_from(first + (size_t)g * LANES);
    broadcast_words(cv + 8 * g, key->words);
  }
  for (size_t offset = 0; offset < size; offset += BLAKE3_BLOCK) {
    uint32_t edges =
        (offset == 0 ? CHUNK_START : 0) | (offset + BLAKE3_BLOCK == size ? CHUNK_END : 0);
    word m[GROUPS * 16], v[GROUPS * 16];
    HG_UNROLL
    for (int g = 0; g < groups; g++) {
      load_lanes32(m + 16 * g, in + (size_t)g * LANES, offset);
      v[16 * g + 12] = counter[g].low;
      v[16 * g + 13] = counter[g].high;
      v[16 * g + 14] = BROADCAST32(BLAKE3_BLOCK);
      v[16 * g + 15] = BROADCAST32(key->flags | (parents ? PARENT : edges));
    }
    /* The hardware does not foresee so many streams, so fetch the next row in order. */
    HG_UNROLL
    for (size_t line = 0; line < width; line++)
      __builtin_prefetch((const void *)((uintptr_t)in[0] + width * (size + offset) + 64 * line), 0,
                         2);
    run_rounds(groups, v, cv, m);
    HG_UNROLL
    for (int i = 0; i < 8 * groups; i++)
      cv[i] = v[i / 8 * 16 + i % 8] ^ v[i / 8 * 16 + i % 8 + 8];
  }
  for (int g = 0; g < groups; g++)
    store_lanes32(out + (size_t)g * LANES * BLAKE3_CV, BLAKE3_CV, cv + 8 * g);
}

KERNEL_TARGET static void hash_row(const hg_blake3_key *key, const uint8_t *data, size_t count,
                                   bool parents, uint64_t first, uint8_t *out) {
  size_t size = parents ? BLAKE3_BLOCK : BLAKE3_CHUNK;
  const uint8_t *in[GROUPS * LANES];
  for (size_t lane = 0; lane < GROUPS * LANES; lane++)
    in[lane] = data + HG_MIN(lane, count - 1) * size;
  if (GROUPS > 1 && count > LANES)
    hash_groups(GROUPS, key, in, size, first, out);
  else
    hash_groups(1, key, in, size, first, out);
}

/* A node's blocks, the last of them zero-padded. */
typedef struct {
  const uint8_t *data, *last_block;
  size_t last_offset;
} node_blocks;

static node_blocks split_node(const hg_blake3_node *node, uint8_t padded[BLAKE3_BLOCK]) {
  size_t last_offset = node->length == 0 ? 0 : (node->length - 1) / BLAKE3_BLOCK * BLAKE3_BLOCK;
  node_blocks blocks = {node->data, node->data + last_offset, last_offset};
  if (node->length - last_offset < BLAKE3_BLOCK) {
    memset(padded, 0, BLAKE3_BLOCK);
    blocks.last_block = memcpy(padded, blocks.last_block, node->length - last_offset);
  }
  return blocks;
}

/* The lanes move in step, and one whose node has ended keeps its result. */
KERNEL_TARGET static void hash_nodes(const hg_blake3_key *key, const hg_blake3_node *nodes,
                                     size_t count) {
  uint8_t spare[LANES][BLAKE3_BLOCK];
  node_blocks blocks[LANES];
  /* Filled as arrays: to set one lane of a vector, Clang stores and reloads all of it. */
  union {
    uint32_t lanes[LANES];
    word all;
  } offsets, lengths, flags, lows, highs;
  size_t longest = 0;
  for (size_t lane = 0; lane < LANES; lane++) {
    const hg_blake3_node *node = &nodes[lane < count ? lane : 0];
    blocks[lane] = lane == 0 || lane < count ? split_node(node, spare[lane]) : blocks[0];
    longest = blocks[lane].last_offset > longest ? blocks[lane].last_offset : longest;
    offsets.lanes[lane] = (uint32_t)blocks[lane].last_offset;
    lengths.lanes[lane] = node->length - (uint32_t)blocks[lane].last_offset;
    flags.lanes[lane] = node->last_flags;
    lows.lanes[lane] = (uint32_t)node->counter;
    highs.lanes[lane] = (uint32_t)(node->counter >> 32);
  }

  word cv[8], last_offset = offsets.all, last_length = lengths.all, last_flags = flags.all;
  counters counter = {lows.all, highs.all};
  broadcast_words(cv, key->words);
  word first_flags = (word)((last_flags & PARENT) == 0) & CHUNK_START;
  for (uint32_t offset = 0; offset <= longest; offset += BLAKE3_BLOCK) {
    const uint8_t *in[LANES];
    for (size_t lane = 0; lane < LANES; lane++)
      in[lane] =
          offset < blocks[lane].last_offset ? blocks[lane].data + offset : blocks[lane].last_block;
    word is_last = (word)(last_offset == offset), running = (word)(last_offset >= offset);
    word m[16], v[16];
    load_lanes32(m, in, 0);
    compress(v, cv, m, counter, CHOOSE(is_last, last_length, BROADCAST32(BLAKE3_BLOCK)),
             key->flags | first_flags | (is_last & last_flags));
    HG_UNROLL
    for (int i = 0; i < 8; i++)
      cv[i] = CHOOSE(running, v[i], cv[i]);
    first_flags = (word){0};
  }

  store_lanes32((uint8_t *)spare, BLAKE3_BLOCK, cv);
  for (size_t lane = 0; lane < count; lane++)
    memcpy(nodes[lane].out, spare[lane], BLAKE3_CV);
  hg_wipe(spare, sizeof spare);
}

KERNEL_TARGET static void extend(const uint32_t cv_words[8], const uint8_t block[BLAKE3_BLOCK],
                                 uint32_t length, uint64_t counter, uint32_t flags, uint8_t *out) {
  word cv[8], m[16], v[16];
  broadcast_words(cv, cv_words);
  for (int i = 0; i < 16; i++)
    m[i] = BROADCAST32(hg_load32_le(block + 4 * i));
  compress(v, cv, m, count_from(counter), BROADCAST32(length), BROADCAST32(flags));
  HG_UNROLL
  for (int i = 0; i < 8; i++)
    v[i + 8] ^= cv[i];
  store_lanes32(out, BLAKE3_BLOCK, v);
  store_lanes32(out + BLAKE3_CV, BLAKE3_BLOCK, v + 8);
}
