/* Spreads a batch over the lanes of a kernel, each of which takes the next message as soon as it is
 * free. For mode.h. */

#define MAX_LANES (BLAKE2_MAX_ROW_SIZE / sizeof(word))

typedef struct {
  hg_message rest; /* empty while the lane is idle */
  uint64_t compressed;
  uint8_t *out;
} lane_progress;

typedef struct {
  _Alignas(BLAKE2_MAX_ROW_SIZE) word rows[BLAKE2_ROWS * MAX_LANES];
  uint8_t last_blocks[MAX_LANES][BLOCK];
  lane_progress progress[MAX_LANES];
  blake2_state start; /* with nothing buffered */
  size_t lanes, busy;
} engine;

static const hg_blake2_lanes_kernel *select_lanes_kernel(void) {
  const hg_blake2_lanes_kernel *kernel;
  HG_SELECT_KERNEL(kernel, LANES_KERNELS);
  return kernel;
}

static void begin_message(engine *e, size_t lane, hg_message message, uint8_t *out) {
  e->progress[lane] = (lane_progress){message, e->start.compressed, out};
  for (size_t i = 0; i < 8; i++)
    e->rows[i * e->lanes + lane] = e->start.h[i];
  e->busy++;
}

/* Moves a lane on by one block, and returns that block. */
static const uint8_t *take_block(engine *e, size_t lane) {
  lane_progress *p = &e->progress[lane];
  const uint8_t *block = p->rest.data;
  size_t length = HG_MIN(p->rest.length, BLOCK);
  if (length < BLOCK) {
    hg_wipe(e->last_blocks[lane], BLOCK);
    block = memcpy(e->last_blocks[lane], block, (size_t)hg_opaque(length));
  }
  p->rest = (hg_message){p->rest.data + length, p->rest.length - length};
  p->compressed += length;
  word *column = e->rows + lane;
  column[BLAKE2_COUNTER_LOW * e->lanes] = (word)p->compressed;
  column[BLAKE2_COUNTER_HIGH * e->lanes] = sizeof(word) == 4 ? (word)(p->compressed >> 32) : 0;
  column[BLAKE2_LAST_MASK * e->lanes] = (word)0 - (p->rest.length == 0);
  return block;
}

static void step(engine *e, hg_blake2_compress_lanes *compress, size_t output_length) {
  const uint8_t *in[MAX_LANES];
  uint32_t ending = 0;
  for (size_t lane = 0; lane < e->lanes; lane++) {
    bool idle = e->progress[lane].rest.length == 0;
    in[lane] = idle ? e->last_blocks[lane] : take_block(e, lane);
    ending |= (uint32_t)(!idle && e->progress[lane].rest.length == 0) << lane;
  }
  compress(e->rows, in);
  for (size_t lane = 0; ending >> lane != 0; lane++) {
    if (ending >> lane & 1) {
      store_digest(e->progress[lane].out, output_length, e->rows + lane, e->lanes);
      e->busy--;
    }
  }
}

static void finish_alone(const hg_hash *hash, engine *e, size_t lane, size_t output_length) {
  const lane_progress *p = &e->progress[lane];
  for (size_t i = 0; i < 8; i++)
    e->start.h[i] = e->rows[i * e->lanes + lane];
  e->start.compressed = p->compressed;
  digest(hash, &e->start, p->rest.data, p->rest.length, p->out, output_length);
}

static size_t digest_lanes(const hg_hash *hash, const void *memory, const hg_batch *batch) {
  const blake2_state *state = memory;
  const hg_blake2_lanes_kernel *kernel = select_lanes_kernel();
  if (!kernel->compress || batch->count < kernel->min_lanes || state->buffered % BLOCK != 0)
    return 0;

  engine e = {.lanes = kernel->row_size / sizeof(word)};
  memcpy(e.start.h, state->h, sizeof state->h);
  e.start.compressed = state->compressed + state->buffered;
  /* A key's block waits in case it is the last, which it is only for an empty message. */
  select_kernel()->compress(e.start.h, state->buffer, (size_t)state->buffered / BLOCK,
                            e.start.compressed, false);

  for (size_t next = 0;; step(&e, kernel->compress, batch->output_length)) {
    for (size_t lane = 0; e.busy < e.lanes && next < batch->count; next++) {
      hg_message message = hg_batch_message(batch, next);
      uint8_t *out = batch->out + next * batch->output_length;
      while (e.progress[lane].rest.length > 0)
        lane++;
      if (message.length > 0)
        begin_message(&e, lane, message, out);
      else
        digest(hash, state, message.data, 0, out, batch->output_length);
    }
    if (e.busy < kernel->min_lanes)
      break;
  }
  for (size_t lane = 0; lane < e.lanes; lane++) {
    if (e.progress[lane].rest.length > 0)
      finish_alone(hash, &e, lane, batch->output_length);
  }
  hg_wipe(&e, sizeof e);
  return batch->count;
}

static const char *lanes_kernel_name(void) {
  return select_lanes_kernel()->name;
}
