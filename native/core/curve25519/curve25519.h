/* X25519 (RFC 7748) and Ed25519 (RFC 8032). Unless a name ends in _var, no branch or address
 * depends on a key or on a message's contents, and secrets are wiped from the stack. */
#ifndef HG_CURVE25519_H
#define HG_CURVE25519_H

#include "config.h"

/* Of every key, seed and shared secret. */
#define HG_CURVE25519_KEY_SIZE 32
#define HG_ED25519_SIGNATURE_SIZE 64

/* The names of the kernels in use. */
const char *hg_curve25519_kernel_name(void);
const char *hg_x25519_batch_kernel_name(void);

/* In the X25519 functions an output may be the same memory as an input of its size. */
void hg_x25519_public_key(uint8_t public_key[32], const uint8_t secret_key[32]);

/* Returns false if the result is all zero, as it is for a public key of small order. */
bool hg_x25519_shared_secret(uint8_t shared[32], const uint8_t secret_key[32],
                             const uint8_t public_key[32]);

/* The same for `count` public keys, back to back. valid[i] is 1 or 0. */
void hg_x25519_shared_secrets(uint8_t *shared, uint8_t *valid, const uint8_t secret_key[32],
                              const uint8_t *public_keys, size_t count);

/* Only hg_ed25519_expand may fill this: signing one message under two public keys reveals the
 * scalar. The caller wipes it. */
typedef struct {
  uint8_t scalar[32];
  uint8_t nonce_key[32];
  uint8_t public_key[32];
} hg_ed25519_key;

void hg_ed25519_expand(hg_ed25519_key *key, const uint8_t seed[32]);

/* The message is read twice, and a change in between reveals the scalar: it must be in memory that
 * nothing else can write. */
void hg_ed25519_sign(uint8_t signature[64], const hg_ed25519_key *key, const uint8_t *message,
                     size_t length);

/* True if S < L, the public key A and R are canonical encodings of points whose order does not
 * divide 8, and S B = R + h A holds without the cofactor. These are libsodium's rules. */
bool hg_ed25519_verify_var(const uint8_t signature[64], const uint8_t public_key[32],
                           const uint8_t *message, size_t length);

#endif
