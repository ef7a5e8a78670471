/* After an operation, the stack below its caller must be the same whatever the secret was. */
#include "curve25519/curve25519.h"

#include "../check.h"
#include "secret.h"

#define DEPTH (128 * 1024)
#define BATCH 9

static uint8_t secret[32], peers[BATCH * 32], out[BATCH * 32], valid[BATCH];
static uint8_t seen[DEPTH], seen_before[DEPTH];
static hg_ed25519_key key;

static void public_key(void) {
  hg_x25519_public_key(out, secret);
}

static void shared_secret(void) {
  hg_x25519_shared_secret(out, secret, peers);
}

static void shared_secrets(void) {
  hg_x25519_shared_secrets(out, valid, secret, peers, BATCH);
}

static void expand(void) {
  hg_ed25519_expand(&key, secret);
}

static void sign(void) {
  hg_ed25519_sign(out, &key, peers, sizeof peers);
}

/* Shows that the check can fail. */
static void planted_leak(void) {
  uint8_t copy[1024];
  memcpy(copy, secret, sizeof secret);
  __asm__ __volatile__("" : : "r"(copy) : "memory");
}

/* Moves what earlier calls left on the stack into `seen`. */
static HG_NOINLINE void sweep_stack(void) {
  uint8_t area[DEPTH];
  __asm__ __volatile__("" : "=m"(area));
  memcpy(seen, area, DEPTH);
  hg_wipe(area, DEPTH);
}

/* Not inlined: the operation saves its callers' registers, so those must be the same each time. */
static HG_NOINLINE void prepare(void) {
  memcpy(seen_before, seen, DEPTH);
  random_bytes(secret, sizeof secret);
  hg_ed25519_expand(&key, secret);
}

static HG_NOINLINE void observe(void (*volatile operation)(void)) {
  prepare();
  sweep_stack();
  operation();
  sweep_stack();
  __asm__ __volatile__(""); /* no tail call: both sweeps must be at one depth */
}

/* How far below the caller the deepest byte lies that depends on the secret, or 0. */
static HG_NOINLINE size_t residue_depth(void (*operation)(void)) {
  observe(operation); /* the first call of a library function runs the dynamic linker */
  observe(operation);
  observe(operation);
  size_t i = 0;
  while (i < DEPTH && seen_before[i] == seen[i])
    i++;
  return DEPTH - i;
}

static void check_level(const char *level) {
  static void (*const operations[])(void) = {public_key, shared_secret, shared_secrets, expand,
                                             sign};
  for (size_t i = 0; i < HG_COUNT(operations); i++) {
    size_t depth = residue_depth(operations[i]);
    CHECK(depth == 0, "level \"%s\", operation %zu, %zu bytes down", level, i, depth);
  }
}

int main(void) {
  random_bytes(peers, sizeof peers);
  CHECK(residue_depth(planted_leak) > 0, "the planted leak went unseen");
  for_each_cpu_level(check_level);
  return 0;
}
