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

/* The counter that masks GCM's tag. The text starts at the next. */
#define HG_GCM_TAG_COUNTER 1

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

/* In every kernel, `out` may be `in`, and only the last 32 bits of a counter block count. */
typedef struct {
  const char *name;
  uint32_t needs;
  /* `secret` may lie inside `key`. */
  void (*expand)(hg_aes_key *key, const uint8_t *secret, int rounds);
  void (*ctr)(const hg_aes_key *key, int rounds, const uint8_t first_block[HG_AES_BLOCK],
              uint8_t *out, const uint8_t *in, size_t length);
  /* As hg_aead's `crypt`. One call, so that a short message stays in registers. */
  void (*gcm)(const hg_aes_key *key, int rounds, const hg_aead_message *message,
              hg_direction direction, uint8_t tag[HG_AEAD_TAG_LENGTH]);
} hg_aes_kernel;

extern const hg_aes_kernel hg_aes_portable, hg_aes_ni, hg_aes_vaes256, hg_aes_vaes512, hg_aes_armv8;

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

/* The portable kernel's GHASH, which fills a last partial block with zeros. The low word of an
 * element comes first. */
void hg_ghash_portable(uint64_t hash[2], const uint64_t key[2], const uint8_t *in, size_t length);

#endif
