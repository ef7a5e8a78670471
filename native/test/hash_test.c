/* Every hash kernel against the portable one, and all of them against published digests. */
#include "check.h"
#include "hash/blake3/blake3.h"
#include "hash/hasher.h"
#include "hash/sha512/sha512.h"

/* The first 16 bytes of each digest of "abc", in the order of hg_hashes. */
static const char *const ABC[HG_HASH_COUNT] = {
    "900150983cd24fb0d6963f7d28e17f72", "a9993e364706816aba3e25717850c26c",
    "23097d223405d8228642a477bda255b3", "ba7816bf8f01cfea414140de5dae2223",
    "cb00753f45a35e8bb5a03d699ac65007", "ddaf35a193617abacc417349ae204131",
    "53048e2681941ef99b2e29b76b4c7dab", "e642824c3f8cf24ad09234ee7d3c766f",
    "3a985da74fe225b2045c172d6bd390bd", "ec01498288516fc926459f58e2c6ad8d",
    "b751850b1a57168a5693cd924b6b096e", "4e03657aea45a94fc7d47ba826c8d667",
    "18587dc2ea106b9a1563e32b3312421c", "5881092dd818bf5cf8a3ddb793fbcba7",
    "483366601360a8771c6863080cc4114d", "ba80a53f981c4d0d6a2797b69f12f6e9",
    "508c5e8c327c14e2e1a72ba34eeb452f", "6437b3ac38465133ffb63b75273a8db5",
    "8eb208f7e05d987a9b044a8e98c6b087"};

#define DATA_SIZE (600 * 1024)
#define MAX_OUTPUT 2500
#define BATCH 37

static const hg_message NOTHING = {(const uint8_t *)"", 0};
static uint8_t data[DATA_SIZE];
static const char *level;

/* In memory of its own, so that a sanitizer sees any read past its end. */
static hg_message random_message(size_t length) {
  uint8_t *copy = malloc(length > 0 ? length : 1);
  CHECK(copy, "out of memory");
  memcpy(copy, data + random_u64() % (DATA_SIZE - length + 1), length);
  return (hg_message){copy, length};
}

static void portable_digest(const hg_hasher *hasher, hg_message message, uint8_t *out,
                            size_t length) {
  uint32_t allowed;
  hg_cpu_force(0);
  hg_hasher_digest(hasher, message, out, length);
  hg_cpu_parse_limit(level, &allowed);
  hg_cpu_force(allowed);
}

static void expect_digest(const hg_hasher *hasher, hg_message message, const uint8_t *got,
                          size_t length, const char *how) {
  uint8_t expected[MAX_OUTPUT];
  portable_digest(hasher, message, expected, length);
  CHECK(memcmp(got, expected, length) == 0, "%s%s, %s, %lu bytes, level \"%s\"",
        hg_hasher_hash(hasher)->name, hasher->is_hmac ? " HMAC" : "", how,
        (unsigned long)message.length, level);
}

static void test_length(const hg_any_hasher *start, size_t length) {
  const hg_hash *hash = hg_hasher_hash(&start->hasher);
  hg_message message = random_message(length);
  uint8_t got[MAX_OUTPUT];
  hg_hasher_digest(&start->hasher, message, got, hash->output_length);
  expect_digest(&start->hasher, message, got, hash->output_length, "whole");

  hg_any_hasher running = *start;
  for (size_t at = 0, piece; at < length; at += piece) {
    piece = 1 + (size_t)(random_u64() % (length - at));
    hg_hasher_update(&running.hasher, (hg_message){message.data + at, piece});
    CHECK(hg_hasher_is_sound(&running.hasher, sizeof running), "%s", hash->name);
  }
  hg_hasher_digest(&running.hasher, NOTHING, got, hash->output_length);
  expect_digest(&start->hasher, message, got, hash->output_length, "in pieces");

  if (hg_hasher_allows_output(&start->hasher, MAX_OUTPUT)) {
    size_t first = (size_t)(random_u64() % 400);
    hg_hasher_squeeze(&running.hasher, got, first);
    hg_hasher_squeeze(&running.hasher, got + first, MAX_OUTPUT - first);
    expect_digest(&start->hasher, message, got, MAX_OUTPUT, "squeezed");
  }
  free((void *)message.data);
}

static void check_batch(const hg_hasher *hasher, hg_batch batch) {
  batch.output_length = hg_hasher_hash(hasher)->output_length;
  batch.out = malloc(batch.count * batch.output_length);
  CHECK(batch.out, "out of memory");
  hg_hasher_digest_batch(hasher, &batch);
  for (size_t i = 0; i < batch.count; i++)
    expect_digest(hasher, hg_batch_message(&batch, i), batch.out + i * batch.output_length,
                  batch.output_length, batch.messages ? "many" : "packed");
  free(batch.out);
}

static void test_batches(const hg_hasher *hasher, size_t limit) {
  hg_message messages[BATCH];
  for (size_t i = 0; i < BATCH; i++)
    messages[i] = random_message((size_t)(random_u64() % limit));
  check_batch(hasher, (hg_batch){.count = BATCH, .messages = messages});
  for (size_t i = 0; i < BATCH; i++)
    free((void *)messages[i].data);

  hg_message packed = random_message(BATCH * limit);
  check_batch(hasher, (hg_batch){.count = BATCH, .packed = packed.data, .item_length = limit});
  free((void *)packed.data);
}

static void test_hasher(const hg_any_hasher *start) {
  const hg_hash *hash = hg_hasher_hash(&start->hasher);
  for (size_t blocks = 0; blocks < 3; blocks++) {
    static const size_t before_edge[] = {0, 1, 8, 9, 16, 17, 63};
    for (size_t i = 0; i < HG_COUNT(before_edge); i++)
      test_length(start, (blocks + 1) * hash->block_length - before_edge[i]);
  }
  test_length(start, 0);
  test_length(start, 5000);
  test_batches(&start->hasher, 32);
  test_batches(&start->hasher, hash->block_length);
  test_batches(&start->hasher, 3 * hash->block_length - 3);

  /* Messages that follow a whole block, and then a part of one. */
  hg_any_hasher begun = *start;
  for (size_t cut = 0; cut < 2; cut++) {
    hg_hasher_update(&begun.hasher, (hg_message){data, hash->block_length - cut});
    test_batches(&begun.hasher, 2 * hash->block_length);
  }
}

/* Two subtrees, hashed apart, against the same input in order, far into a stream too. */
static void test_subtrees(const hg_any_hasher *start, size_t size) {
  hg_any_hasher joined = *start;
  uint8_t pair[HG_BLAKE3_PAIR], got[32];
  for (size_t at = 0; at < 2 * size && at + size <= DATA_SIZE; at += size) {
    hg_blake3_hash_subtree(start->states, at, (hg_message){data + at, size}, pair);
    CHECK(!hg_blake3_append_subtree(joined.states, at + size, size, pair), "out of order");
    CHECK(hg_blake3_append_subtree(joined.states, at, size, pair), "in order");
    hg_hasher_digest(&joined.hasher, NOTHING, got, 32);
    expect_digest(&start->hasher, (hg_message){data, at + size}, got, 32, "subtrees");
  }

  /* The chunk counter's upper word, which no real input of a test reaches. */
  uint64_t far = ((uint64_t)1 << 42) - size;
  hg_any_hasher distant = *start;
  for (uint64_t at = 0, width = (uint64_t)1 << 41; at < far; at += width, width /= 2)
    CHECK(hg_blake3_append_subtree(distant.states, at, width, pair), "far");
  hg_message across = {data, HG_MIN(3 * size, DATA_SIZE)};
  hg_hasher_digest(&distant.hasher, across, got, 32);
  expect_digest(&distant.hasher, across, got, 32, "past 2^32 chunks");
}

static void test_tree(const hg_any_hasher *start) {
  static const size_t chunks[] = {1, 2, 3, 7, 8, 9, 15, 16, 17, 19, 33, 257};
  for (size_t i = 0; i < HG_COUNT(chunks); i++) {
    test_length(start, chunks[i] * 1024);
    test_length(start, chunks[i] * 1024 + 1);
  }
  test_batches(&start->hasher, 1025);
  test_batches(&start->hasher, 15000);
  test_subtrees(start, 2048);
  test_subtrees(start, 512 * 1024);
}

/* The counter's upper word, which no real input of a test reaches. In the state, the count of
 * bytes follows eight words. */
static void test_blake2s_far(const hg_any_hasher *start) {
  hg_any_hasher distant = *start;
  distant.states[4] = ((uint64_t)1 << 32) - 256;
  uint8_t near[32], far[32];
  hg_hasher_digest(&start->hasher, NOTHING, near, 32);
  hg_hasher_digest(&distant.hasher, NOTHING, far, 32);
  CHECK(memcmp(near, far, 32) != 0, "the count has moved");
  test_batches(&distant.hasher, 600);
}

static void test_published(size_t index) {
  uint8_t expected[16], got[HG_HASH_MAX_DIGEST];
  from_hex(expected, ABC[index]);
  hg_hash_digest(&hg_hashes[index], (hg_message){(const uint8_t *)"abc", 3}, got);
  CHECK(memcmp(got, expected, 16) == 0, "%s, level \"%s\"", hg_hashes[index].name, level);
}

static void test_sha512_by_name(const hg_hasher *hasher) {
  hg_sha512_state state;
  uint8_t got[64];
  hg_sha512_init(&state);
  hg_sha512_update(&state, data, 32);
  hg_sha512_update(&state, data + 32, 300);
  hg_sha512_finish(&state, got);
  expect_digest(hasher, (hg_message){data, 332}, got, 64, "by name");
}

static void test_level(const char *name) {
  level = name;
  for (size_t i = 0; i < HG_HASH_COUNT; i++) {
    const hg_hash *hash = &hg_hashes[i];
    hg_any_hasher start = {{0, 0}, {0}};
    test_published(i);
    hg_hasher_init(&start.hasher, hash, hash->output_length,
                   (hg_message){data, hash->max_key_length});
    test_hasher(&start);
    if (hash->mode == &hg_blake3_mode)
      test_tree(&start);
    if (hash->mode == &hg_blake2s_mode)
      test_blake2s_far(&start);
    if (strcmp(hash->name, "sha512") == 0)
      test_sha512_by_name(&start.hasher);
    hg_hasher_init_hmac(&start.hasher, hash, (hg_message){data, 20 * i});
    test_hasher(&start);
  }
}

int main(void) {
  random_bytes(data, sizeof data);
  for_each_cpu_level(test_level);
  return 0;
}
