/* The AES-GCM kernel for vectors of any width. A vector is LANES blocks.
 *
 * The file that includes this defines:
 *   HELPER, KERNEL          the specifiers of an inline function and of an entry point
 *   vector, lane, LANES     a lane is one block
 *   broadcast(block)        a block in every lane
 *   widen(block)            a block in the first lane, and zeros
 *   fold(x)                 the XOR of the lanes
 *   lane_numbers()          each lane's number in its first word
 *   load_block, store_block at any alignment
 *   load_part, store_part   for fewer bytes than a vector; the rest loads as zeros
 *   first_bytes(x, length)  zeros in all other bytes
 *
 * And the instructions, where those named LANE_* take one lane:
 *   KEY_LAG                 1 if a round begins by adding the key before its own, 0 if it ends
 *                           by adding its own
 *   AES_ROUND(x, key), AES_LAST_ROUND(x, lagging_key, key), LANE_LAST_ROUND(x, key)
 *   CLMUL(x, y, halves)     bit 0 picks the high half of x, and bit 4 that of y
 *   ADD32, SHUFFLE_BYTES, SWAP_HALVES, LANE_ADD32, LANE_SHUFFLE_BYTES
 *   LANE_OF(low, high), LANE_REPEAT32(word), LANE_SHIFT_BYTES(x, count) towards the high end */
#include "aead/aes/schedule.h"
#include "aead/vector_access.h"
#include "words.h"

/* Enough independent vectors to keep the AES units busy. One reduction serves them all. */
#define DEPTH 8
#define STRIDE (DEPTH * sizeof(vector))
_Static_assert(STRIDE / HG_AES_BLOCK <= HG_GHASH_POWERS, "each block of a stride has its power");

HELPER lane reversed_order(void) {
  return LANE_OF(0x08090a0b0c0d0e0f, 0x0001020304050607);
}

HELPER vector reverse_bytes(vector x) {
  return SHUFFLE_BYTES(x, broadcast(reversed_order()));
}

/* A sum of 256-bit products, not yet reduced. */
typedef struct {
  vector low, middle, high;
} product;

HELPER void add_product(product *sum, vector x, vector y) {
  sum->low ^= CLMUL(x, y, 0x00);
  sum->middle ^= CLMUL(x, y, 0x01) ^ CLMUL(x, y, 0x10);
  sum->high ^= CLMUL(x, y, 0x11);
#if HG_INLINE_ASM
  /* Or GCC puts off every XOR until the end, and spills the products meanwhile. */
  __asm__(""
          : HG_IN_VECTOR_REGISTER(sum->low), HG_IN_VECTOR_REGISTER(sum->middle),
            HG_IN_VECTOR_REGISTER(sum->high));
#endif
}

/* Montgomery's step: divides by x^64. */
HELPER vector shift_out(vector x) {
  vector modulus = broadcast(LANE_OF(0xc200000000000000, 0));
  return SWAP_HALVES(x) ^ CLMUL(x, modulus, 0x00);
}

HELPER vector reduce(product sum) {
  return sum.high ^ shift_out(sum.middle ^ shift_out(sum.low));
}

HELPER vector multiply(vector x, vector y) {
  product sum = {0};
  add_product(&sum, x, y);
  return reduce(sum);
}

/* Where the powers for the next `length` bytes begin, at most a stride of them. */
HELPER const uint8_t *powers_for(const hg_aes_key *key, size_t length) {
  size_t blocks = (length + HG_AES_BLOCK - 1) / HG_AES_BLOCK;
  return (const uint8_t *)key->vector.powers + (HG_GHASH_POWERS - blocks) * HG_AES_BLOCK;
}

/* Adds vector i of a stride to the sum. The hash so far joins the first block. */
HELPER void hash_vector(product *sum, const hg_aes_key *key, lane hash, const uint8_t *stride,
                        int i) {
  vector x = reverse_bytes(load(stride + i * sizeof(vector)));
  if (i == 0)
    x ^= widen(hash);
  add_product(sum, x, load(powers_for(key, STRIDE) + i * sizeof(vector)));
}

HELPER lane hash_stride(const hg_aes_key *key, lane hash, const uint8_t *in) {
  product sum = {0};
  HG_UNROLL
  for (int i = DEPTH - 1; i >= 0; i--)
    hash_vector(&sum, key, hash, in, i);
  return fold(reduce(sum));
}

HELPER vector round_key(const hg_aes_key *key, int round) {
  return broadcast(load_block(key->vector.round_keys[round]));
}

/* Counters are kept byte-reversed, where an addition reaches them. */
HELPER vector counters_from(lane block, uint32_t ahead) {
  lane first = LANE_ADD32(LANE_SHUFFLE_BYTES(block, reversed_order()), LANE_OF(ahead, 0));
  return ADD32(broadcast(first), lane_numbers());
}

HELPER vector next_counters(vector *counters) {
  vector blocks = reverse_bytes(*counters);
  *counters = ADD32(*counters, broadcast(LANE_OF(LANES, 0)));
  return blocks;
}

HELPER vector before_rounds(vector x, const hg_aes_key *key) {
  if (!KEY_LAG)
    x ^= round_key(key, 0);
  return x;
}

HELPER void encrypt_round(vector x[], int count, const hg_aes_key *key, int round) {
  vector k = round_key(key, round - KEY_LAG);
  HG_UNROLL
  for (int i = 0; i < count; i++)
    x[i] = AES_ROUND(x[i], k);
}

/* All of AES-128's middle rounds, and the first of AES-256's. */
#define COMMON_ROUNDS 9

HELPER void encrypt_extra_rounds(vector x[], int count, const hg_aes_key *key, int rounds) {
  if (rounds != HG_AES_MAX_ROUNDS)
    return;
  HG_UNROLL
  for (int round = COMMON_ROUNDS + 1; round < HG_AES_MAX_ROUNDS; round++)
    encrypt_round(x, count, key, round);
}

HELPER vector next_keystream(const hg_aes_key *key, int rounds, vector *counters) {
  vector x = before_rounds(next_counters(counters), key);
  HG_UNROLL
  for (int round = 1; round <= COMMON_ROUNDS; round++)
    encrypt_round(&x, 1, key, round);
  encrypt_extra_rounds(&x, 1, key, rounds);
  return AES_LAST_ROUND(x, round_key(key, rounds - KEY_LAG), round_key(key, rounds));
}

/* Encrypts a stride. Unless `hash` is NULL, it takes in the stride at `hashed` between the rounds,
 * since AES and carry-less multiplication run on different units. */
HELPER void crypt_stride(const hg_aes_key *key, int rounds, vector *counters, uint8_t *out,
                         const uint8_t *in, lane *hash, const uint8_t *hashed) {
  vector x[DEPTH];
  product sum = {0};
  HG_UNROLL
  for (int i = 0; i < DEPTH; i++)
    x[i] = before_rounds(next_counters(counters), key);
  HG_UNROLL
  for (int round = 1; round <= COMMON_ROUNDS; round++) {
    encrypt_round(x, DEPTH, key, round);
    if (hash && round <= DEPTH)
      hash_vector(&sum, key, *hash, hashed, DEPTH - round);
  }
  if (hash)
    *hash = fold(reduce(sum));
  encrypt_extra_rounds(x, DEPTH, key, rounds);
  vector lagging_key = round_key(key, rounds - KEY_LAG), last_key = round_key(key, rounds);
  HG_UNROLL
  for (int i = 0; i < DEPTH; i++) {
    vector text = load(in + i * sizeof(vector));
    store(out + i * sizeof(vector), AES_LAST_ROUND(x[i], lagging_key, last_key ^ text));
  }
}

HELPER vector load_up_to(const uint8_t *in, size_t length) {
  return length >= sizeof(vector) ? load(in) : load_part(in, length);
}

HELPER void store_up_to(uint8_t *out, vector x, size_t length) {
  if (length >= sizeof(vector))
    store(out, x);
  else
    store_part(out, x, length);
}

HELPER lane hash_bytes(const hg_aes_key *key, const uint8_t *in, size_t length) {
  lane hash = {0};
  for (; length >= STRIDE; in += STRIDE, length -= STRIDE)
    hash = hash_stride(key, hash, in);
  if (length == 0)
    return hash;
  const uint8_t *powers = powers_for(key, length);
  product sum = {0};
  vector carried = widen(hash);
  for (size_t at = 0; at < length; at += sizeof(vector), carried = (vector){0})
    add_product(&sum, reverse_bytes(load_up_to(in + at, length - at)) ^ carried, load(powers + at));
  return fold(reduce(sum));
}

KERNEL void ctr(const hg_aes_key *key, int rounds, const uint8_t first_block[HG_AES_BLOCK],
                uint8_t *out, const uint8_t *in, size_t length) {
  vector counters = counters_from(load_block(first_block), 0);
  size_t at = 0;
  for (; length - at >= STRIDE; at += STRIDE)
    crypt_stride(key, rounds, &counters, out + at, in + at, NULL, NULL);
  for (; at < length; at += sizeof(vector)) {
    vector stream = next_keystream(key, rounds, &counters);
    store_up_to(out + at, load_up_to(in + at, length - at) ^ stream, length - at);
  }
}

/* One stride or more. Encryption can hash a stride only once it is written, so it runs behind. */
HELPER lane crypt_strides(const hg_aes_key *key, int rounds, vector *counters, lane hash,
                          uint8_t *out, const uint8_t *in, size_t length, hg_direction direction) {
  const uint8_t *hashed = direction == HG_ENCRYPT ? out : in;
  size_t at = 0;
  if (direction == HG_ENCRYPT) {
    crypt_stride(key, rounds, counters, out, in, NULL, NULL);
    at = STRIDE;
  }
  for (; at < length; at += STRIDE, hashed += STRIDE)
    crypt_stride(key, rounds, counters, out + at, in + at, &hash, hashed);
  return direction == HG_ENCRYPT ? hash_stride(key, hash, hashed) : hash;
}

/* Less than a stride: a short message or the end of a long one, hashed straight from registers. */
HELPER lane crypt_rest(const hg_aes_key *key, int rounds, vector *counters, lane hash, uint8_t *out,
                       const uint8_t *in, size_t length, hg_direction direction) {
  const uint8_t *powers = powers_for(key, length);
  product sum = {0};
  vector carried = widen(hash);
  for (size_t at = 0; at < length; at += sizeof(vector), carried = (vector){0}) {
    vector text = load_up_to(in + at, length - at);
    vector output = text ^ next_keystream(key, rounds, counters);
    store_up_to(out + at, output, length - at);
    if (direction == HG_ENCRYPT)
      text = output;
    if (length - at < sizeof(vector))
      text = first_bytes(text, length - at);
    add_product(&sum, reverse_bytes(text) ^ carried, load(powers + at));
  }
  return fold(reduce(sum));
}

KERNEL void gcm(const hg_aes_key *key, int rounds, const hg_aead_message *message,
                hg_direction direction, uint8_t tag[HG_AEAD_TAG_LENGTH]) {
  const uint8_t *in = message->in;
  uint8_t *out = message->out;
  size_t length = message->length, whole = length / STRIDE * STRIDE;
  lane nonce = LANE_OF(hg_load64_le(message->nonce), hg_load32_le(message->nonce + 8));
  vector counters = counters_from(nonce, HG_GCM_TAG_COUNTER);
  vector mask = next_keystream(key, rounds, &counters);
  counters = counters_from(nonce, HG_GCM_TAG_COUNTER + 1);

  lane hash = hash_bytes(key, message->aad, message->aad_length);
  if (whole > 0)
    hash = crypt_strides(key, rounds, &counters, hash, out, in, whole, direction);
  if (whole < length)
    hash = crypt_rest(key, rounds, &counters, hash, out + whole, in + whole, length - whole,
                      direction);

  hash ^= LANE_OF(length * 8, message->aad_length * 8);
  vector masked = mask ^ reverse_bytes(multiply(widen(hash), load(powers_for(key, HG_AES_BLOCK))));
  memcpy(tag, &masked, HG_AEAD_TAG_LENGTH);
}

/* Each pass multiplies the powers so far by the highest of them, which doubles their number. */
HELPER void expand_powers(hg_aes_key *key, lane hash_key) {
  uint8_t(*end)[HG_AES_BLOCK] = key->vector.powers + HG_GHASH_POWERS;
  memset(end, 0, sizeof key->vector.powers - HG_GHASH_POWERS * HG_AES_BLOCK);
  store_block(end - 1, hash_key);
  HG_UNROLL
  for (int known = 1; known < DEPTH * LANES; known *= 2) {
    vector highest = broadcast(load_block(end - known));
    HG_UNROLL
    for (int i = 0; i < known; i += LANES) {
      vector higher = multiply(load(end - known + i), highest);
      memcpy(end - 2 * known + i, &higher, HG_MIN(known, LANES) * HG_AES_BLOCK);
    }
  }
}

KERNEL void expand(hg_aes_key *key, const uint8_t *secret, int rounds) {
  expand_round_keys(key->vector.round_keys, secret, rounds);
  vector zero = {0};
  vector encrypted_zero = reverse_bytes(next_keystream(key, rounds, &zero));
  uint64_t hash_key[2];
  memcpy(hash_key, &encrypted_zero, sizeof hash_key);
  hg_polyval_times_x(hash_key);
  expand_powers(key, LANE_OF(hash_key[0], hash_key[1]));
}
