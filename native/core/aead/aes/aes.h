/* AES-128 and AES-256 in counter mode, and GCM's hash.
 *
 * GHASH is computed as POLYVAL (RFC 8452, appendix A): blocks are byte-reversed and the hash key is
 * multiplied by x once, which spares every product a shift. */
#ifndef HG_AES_H
#define HG_AES_H

#include "aead/aead.h"
#include "cpu/cpu.h"

#define HG_AES_BLOCK 16
#define HG_AES_MAX_ROUNDS 14
#define HG_AES_ROUNDS(key_length) ((int)(key_length) / 4 + 6)
#define HG_GHASH_POWERS 32

/* Laid out by one kernel, and of no use to another. */
typedef union {
  struct {
    uint8_t round_keys[HG_AES_MAX_ROUNDS + 1][HG_AES_BLOCK];
    /* Descending to H^1, then zeros for the last vector to run into. */
    uint8_t powers[HG_GHASH_POWERS + 3][HG_AES_BLOCK];
  } vector;
  struct {
    uint64_t round_keys[HG_AES_MAX_ROUNDS + 1][8];
    uint64_t hash_key[2];
  } portable;
} hg_aes_key;

/* A message on its way through a kernel. */
typedef struct {
  const hg_aes_key *key;
  int rounds;
  /* The next counter block and the hash so far, as numbers: the low half comes first. */
  uint64_t counter[2];
  uint64_t hash[2];
} hg_aes;

/* Everywhere, `out` may be `in`, and only the low 32 bits of the counter count. No kernel advances
 * it, and each pads a last partial block of hashed data with zeros. */
typedef struct {
  const char *name;
  uint32_t needs;
  /* `secret` may lie inside `key`. */
  void (*expand)(hg_aes_key *key, const uint8_t *secret, int rounds);
  void (*ctr)(const hg_aes *aes, uint8_t *out, const uint8_t *in, size_t length);
  void (*hash)(hg_aes *aes, const uint8_t *in, size_t length);
  /* Both at once: the hash takes the ciphertext. */
  void (*ctr_and_hash)(hg_aes *aes, uint8_t *out, const uint8_t *in, size_t length,
                       hg_direction direction);
} hg_aes_kernel;

extern const hg_aes_kernel hg_aes_portable, hg_aes_ni, hg_aes_vaes256, hg_aes_vaes512;

const hg_aes_kernel *hg_aes_select(void);

/* Unauthenticated AES-CTR, whose whole first block is a big-endian counter. The key has 16 or 32
 * bytes. `out` may be `in`. */
void hg_aes_ctr(uint8_t *out, const uint8_t *in, size_t length, const uint8_t *secret,
                size_t secret_length, const uint8_t first_block[HG_AES_BLOCK]);

/* Multiplies a POLYVAL element by x, modulo x^128 + x^127 + x^126 + x^121 + 1. */
HG_INLINE void hg_polyval_times_x(uint64_t element[2]) {
  uint64_t overflow = hg_opaque(0 - (element[1] >> 63));
  element[1] = (element[1] << 1 | element[0] >> 63) ^ (overflow & 0xc200000000000000);
  element[0] = element[0] << 1 ^ (overflow & 1);
}

/* The portable kernel's GHASH. */
void hg_ghash_portable(hg_aes *aes, const uint8_t *in, size_t length);

#endif
