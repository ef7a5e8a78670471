#include "curve25519.h"
#include "kernel.h"

#define KEY_SIZE HG_CURVE25519_KEY_SIZE

static HG_NOINLINE void derive_public_key(uint8_t *public_key, const uint8_t *secret_key) {
  hg_u256 scalar = u256_clamp(u256_load(secret_key)), u;
  hg_curve25519_select()->montgomery_base(&u, &scalar);
  u256_store(public_key, &u);
}

void hg_x25519_public_key(uint8_t public_key[32], const uint8_t secret_key[32]) {
  derive_public_key(public_key, secret_key);
  hg_curve25519_wipe_stack();
}

static HG_NOINLINE void exchange(uint8_t *shared, uint8_t *valid, const uint8_t *secret_key,
                                 const uint8_t *public_keys, size_t count) {
  const hg_x25519_batch_kernel *batch = hg_x25519_select_batch();
  hg_u256 scalar = u256_clamp(u256_load(secret_key));

  for (size_t done = 0; done < count;) {
    bool batched = batch && count - done >= batch->worthwhile_from;
    size_t lanes = batched ? HG_MIN(batch->lanes, count - done) : 1;
    hg_u256 u[HG_X25519_MAX_LANES] = {{{0}}};
    for (size_t i = 0; i < lanes; i++)
      u[i] = u256_without_top_bit(u256_load(public_keys + KEY_SIZE * (done + i)));
    (batched ? batch->ladder : hg_curve25519_select()->ladder)(u, &scalar);
    for (size_t i = 0; i < lanes; i++, done++) {
      u256_store(shared + KEY_SIZE * done, &u[i]);
      valid[done] = !u256_is_zero(&u[i]);
    }
  }
}

bool hg_x25519_shared_secret(uint8_t shared[32], const uint8_t secret_key[32],
                             const uint8_t public_key[32]) {
  uint8_t valid;
  exchange(shared, &valid, secret_key, public_key, 1);
  hg_curve25519_wipe_stack();
  return valid;
}

void hg_x25519_shared_secrets(uint8_t *shared, uint8_t *valid, const uint8_t secret_key[32],
                              const uint8_t *public_keys, size_t count) {
  exchange(shared, valid, secret_key, public_keys, count);
  hg_x25519_wipe_batch_stack();
}
