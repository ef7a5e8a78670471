/* Spreads a batch of messages over the lanes of a SIMD kernel. */
#include "hash/block/block.h"
#include "secret.h"

/* Keccak's 25 words in 8 lanes. */
#define MAX_LANE_WORDS_SIZE (25 * 64)

typedef struct {
  const hg_block_family *family;
  const hg_hash *hash;
  const hg_block_state *state;
  const hg_batch *batch;
  const hg_lanes *kernel;
  uint8_t *words;
  uint8_t (*tails)[HG_BLOCK_MAX_TAIL];
} engine;

static size_t tail_size(const engine *e) {
  return e->hash->block_length * (e->family->sponge ? 1 : 2);
}

static size_t pad_tail(const engine *e, size_t lane, size_t message_length) {
  memset(e->tails[lane], 0, tail_size(e));
  return hg_block_pad(e->family, e->hash, e->tails[lane], message_length % e->hash->block_length,
                      e->state->length + message_length);
}

/* Packed messages move in step and share their padding. Returns how many it hashed. */
static size_t hash_packed(const engine *e) {
  const hg_batch *batch = e->batch;
  size_t lanes = e->kernel->lanes, block = e->hash->block_length, item = batch->item_length;
  size_t body_blocks = item / block, rest = item % block, tail_blocks = 0, done = 0;
  const uint8_t *bodies[HG_MAX_LANES], *tails[HG_MAX_LANES];
  for (size_t lane = 0; lane < lanes; lane++) {
    tail_blocks = pad_tail(e, lane, item);
    tails[lane] = e->tails[lane];
  }
  if (rest == 0 && e->kernel->hash_whole_blocks)
    return e->kernel->hash_whole_blocks(e->state + 1, tails[0], batch);
  for (; batch->count - done >= lanes; done += lanes) {
    for (size_t lane = 0; lane < lanes; lane++)
      bodies[lane] = batch->packed + (done + lane) * item;
    for (size_t lane = 0; rest > 0 && lane < lanes; lane++)
      memcpy(e->tails[lane], bodies[lane] + item - rest, rest);
    e->kernel->start(e->words, e->state + 1);
    if (body_blocks > 0)
      e->kernel->absorb(e->words, bodies, body_blocks, block);
    e->kernel->absorb(e->words, tails, tail_blocks, block);
    e->kernel->output(e->words, batch->out + done * batch->output_length, batch->output_length);
  }
  return done;
}

/* A lane runs through a message's whole blocks where they lie, then through its padded tail. */
typedef struct {
  const uint8_t *next;
  size_t blocks;      /* left at `next`; 0 when the lane is idle */
  size_t tail_blocks; /* still to come after them */
  uint8_t *out;
} lane_progress;

static void copy_words(const engine *e, void *to, size_t to_stride, const void *from,
                       size_t from_stride) {
  size_t count = e->family->word_count;
  if (e->family->word_size == 4) {
    for (size_t i = 0; i < count; i++)
      ((uint32_t *)to)[i * to_stride] = ((const uint32_t *)from)[i * from_stride];
  } else {
    for (size_t i = 0; i < count; i++)
      ((uint64_t *)to)[i * to_stride] = ((const uint64_t *)from)[i * from_stride];
  }
}

static uint8_t *lane_words(const engine *e, size_t lane) {
  return e->words + lane * e->family->word_size;
}

static void turn_to_tail(const engine *e, size_t lane, lane_progress *progress) {
  progress->next = e->tails[lane];
  progress->blocks = progress->tail_blocks;
  progress->tail_blocks = 0;
}

static void begin_message(const engine *e, size_t lane, lane_progress *progress, size_t index) {
  hg_message message = hg_batch_message(e->batch, index);
  size_t block = e->hash->block_length, rest = message.length % block;
  *progress =
      (lane_progress){message.data, message.length / block, pad_tail(e, lane, message.length),
                      e->batch->out + index * e->batch->output_length};
  memcpy(e->tails[lane], message.data + message.length - rest, rest);
  copy_words(e, lane_words(e, lane), e->kernel->lanes, e->state + 1, 1);
  if (progress->blocks == 0)
    turn_to_tail(e, lane, progress);
}

/* Returns whether the lane's message is complete. */
static bool advance(const engine *e, size_t lane, lane_progress *progress, size_t blocks) {
  progress->next += blocks * e->hash->block_length;
  progress->blocks -= blocks;
  if (progress->blocks == 0)
    turn_to_tail(e, lane, progress);
  return progress->blocks == 0;
}

static void finish_alone(const engine *e, size_t lane, lane_progress *progress) {
  hg_absorb *absorb = hg_block_select(e->family)->absorb;
  hg_block_words words;
  copy_words(e, &words, 1, lane_words(e, lane), e->kernel->lanes);
  do
    absorb(&words, progress->next, progress->blocks, e->hash->block_length);
  while (!advance(e, lane, progress, progress->blocks));
  hg_block_output(e->family, &words, 1, progress->out, e->batch->output_length);
  hg_wipe(&words, sizeof words);
}

/* Runs until the first lane reaches the end of its body or tail. Returns the messages completed. */
static size_t step(const engine *e, lane_progress *progress) {
  size_t lanes = e->kernel->lanes, completed = 0;
  const lane_progress *shortest = NULL;
  for (const lane_progress *p = progress; p < progress + lanes; p++) {
    if (p->blocks > 0 && (!shortest || p->blocks < shortest->blocks))
      shortest = p;
  }
  size_t blocks = shortest->blocks;
  /* An idle lane shadows a busy one, to have something to read. */
  const uint8_t *in[HG_MAX_LANES];
  for (size_t lane = 0; lane < lanes; lane++)
    in[lane] = progress[lane].blocks > 0 ? progress[lane].next : shortest->next;
  e->kernel->absorb(e->words, in, blocks, e->hash->block_length);

  for (size_t lane = 0; lane < lanes; lane++) {
    if (progress[lane].blocks > 0 && advance(e, lane, &progress[lane], blocks)) {
      hg_block_output(e->family, lane_words(e, lane), lanes, progress[lane].out,
                      e->batch->output_length);
      completed++;
    }
  }
  return completed;
}

/* A lane takes the next message as soon as it is free, so unequal lengths leave none idle. */
static void hash_uneven(const engine *e, size_t next) {
  lane_progress progress[HG_MAX_LANES] = {{0}};
  size_t lanes = e->kernel->lanes, busy = 0;
  e->kernel->start(e->words, e->state + 1);
  for (;;) {
    for (size_t lane = 0; lane < lanes && next < e->batch->count; lane++) {
      if (progress[lane].blocks == 0) {
        begin_message(e, lane, &progress[lane], next++);
        busy++;
      }
    }
    if (busy < e->kernel->min_lanes)
      break;
    busy -= step(e, progress);
  }
  for (size_t lane = 0; lane < lanes; lane++) {
    if (progress[lane].blocks > 0)
      finish_alone(e, lane, &progress[lane]);
  }
}

size_t hg_block_digest_lanes(const hg_block_family *family, const hg_hash *hash,
                             const hg_block_state *state, const hg_batch *batch) {
  const hg_lanes *kernel = hg_block_select_lanes(family)->lanes;
  if (!kernel || batch->count < kernel->min_lanes || state->buffered > 0 ||
      batch->output_length > HG_HASH_MAX_DIGEST)
    return 0;

  _Alignas(64) union {
    uint32_t of32[MAX_LANE_WORDS_SIZE / 4];
    uint64_t of64[MAX_LANE_WORDS_SIZE / 8];
  } words;
  _Alignas(64) uint8_t tails[HG_MAX_LANES][HG_BLOCK_MAX_TAIL];
  const engine e = {family, hash, state, batch, kernel, (uint8_t *)&words, tails};
  size_t done = batch->messages ? 0 : hash_packed(&e);
  if (batch->count - done >= kernel->min_lanes) {
    hash_uneven(&e, done);
    done = batch->count;
  }
  hg_wipe(&words, kernel->lanes * hg_block_words_size(family));
  hg_wipe(tails, kernel->lanes * sizeof tails[0]);
  return done;
}
