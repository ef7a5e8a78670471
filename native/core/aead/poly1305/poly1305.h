/* Poly1305 over whole blocks, which is all that the AEAD construction feeds it. p = 2^130 - 5. */
#ifndef HG_POLY1305_H
#define HG_POLY1305_H

#include "cpu/cpu.h"
#include "intops/intops.h"
#include "secret.h"
#include "words.h"

#define HG_POLY1305_BLOCK 16

/* For vectors, whose 64-bit multiplication is slow or absent. */
#define HG_TIMES_5(x) ((x) + ((x) << 2))

/* Numbers are in radix 2^64, the low word first. */
typedef struct {
  uint64_t h[3]; /* h[2] <= 4 */
  uint64_t r[2]; /* both below 2^60, and r[1] a multiple of 4 */
  uint64_t s[2];
} hg_poly1305;

typedef struct {
  const char *name;
  uint32_t needs;
  size_t vector_size; /* a power of two; `absorb` takes multiples of it */
  size_t min_length;  /* below this, raising r to its powers costs more than it saves */
  void (*absorb)(hg_poly1305 *state, const uint8_t *in, size_t length);
} hg_poly1305_kernel;

extern const hg_poly1305_kernel hg_poly1305_portable, hg_poly1305_avx2, hg_poly1305_ifma;

const hg_poly1305_kernel *hg_poly1305_select(void);

HG_INLINE void hg_poly1305_init(hg_poly1305 *state, const uint8_t key[32]) {
  *state = (hg_poly1305){
      .r = {hg_load64_le(key) & 0x0ffffffc0fffffff, hg_load64_le(key + 8) & 0x0ffffffc0ffffffc},
      .s = {hg_load64_le(key + 16), hg_load64_le(key + 24)},
  };
}

/* Absorbs the input, with zeros to fill its last block. */
void hg_poly1305_update_padded(hg_poly1305 *state, const uint8_t *in, size_t length);

/* h += high * 2^64 + low. */
HG_INLINE void hg_poly1305_add(uint64_t h[3], uint64_t low, uint64_t high) {
#if HG_X86_ASM
  /* Beside vector code, GCC takes the intrinsic's sums through memory, at half the speed. */
  __asm__("addq %3, %0; adcq %4, %1; adcq $0, %2"
          : "+&r"(h[0]), "+r"(h[1]), "+r"(h[2])
          : "re"(low), "re"(high)
          : "cc");
#else
  hagane_u64_carried first = hagane_u64_carrying_add(h[0], low, false);
  hagane_u64_carried second = hagane_u64_carrying_add(h[1], high, first.carry);
  h[0] = first.result;
  h[1] = second.result;
  h[2] = hagane_u64_carrying_add(h[2], 0, second.carry).result;
#endif
}

/* Takes h[2] from below 3 * 2^62 to 4 at most, since 2^130 = 5. */
HG_INLINE void hg_poly1305_fold(uint64_t h[3]) {
  uint64_t fives = (h[2] & ~(uint64_t)3) + (h[2] >> 2);
  h[2] &= 3;
  hg_poly1305_add(h, fives, 0);
}

/* Absorbs one block, given as two words. */
HG_INLINE void hg_poly1305_block(hg_poly1305 *state, uint64_t low, uint64_t high) {
  uint64_t *h = state->h, r0 = state->r[0], r1 = state->r[1];
  hg_poly1305_add(h, low, high);
  h[2] += 1; /* at most 6 */

  /* r1 * 2^128 = (r1 / 4) * 2^130 = 5 * r1 / 4. Both sums are below 2^126. */
  uint64_t wrapped_r1 = r1 + (r1 >> 2);
  hagane_u128 d0 = hagane_u128_mul_add(hagane_u128_mul(h[0], r0), h[1], wrapped_r1);
  hagane_u128 d1 = hagane_u128_mul_add(hagane_u128_mul(h[0], r1), h[1], r0);
  /* 6 * 1.25 * 2^60 + 2.25 * 2^60 fits a word. */
  d1 = hagane_u128_add_u64(d1, h[2] * wrapped_r1 + hagane_u128_hi(d0));
  h[0] = hagane_u128_lo(d0);
  h[1] = hagane_u128_lo(d1);
  h[2] = h[2] * r0 + hagane_u128_hi(d1); /* at most 8 * 2^60 */
  hg_poly1305_fold(h);
}

/* Absorbs whole blocks, on the scalar units. */
HG_INLINE void hg_poly1305_blocks(hg_poly1305 *state, const uint8_t *in, size_t length) {
  for (size_t at = 0; at < length; at += HG_POLY1305_BLOCK)
    hg_poly1305_block(state, hg_load64_le(in + at), hg_load64_le(in + at + 8));
}

/* A copy for a loop. It can live in registers, where the original might alias the text. */
HG_INLINE hg_poly1305 hg_poly1305_borrow(const hg_poly1305 *state) {
  return (hg_poly1305){.h = {state->h[0], state->h[1], state->h[2]},
                       .r = {state->r[0], state->r[1]}};
}

HG_INLINE void hg_poly1305_give_back(hg_poly1305 *state, const hg_poly1305 *copy) {
  for (int i = 0; i < 3; i++)
    state->h[i] = copy->h[i];
}

/* Writes the tag and wipes the state. */
HG_INLINE void hg_poly1305_finish(hg_poly1305 *state, uint8_t tag[16]) {
  /* h < 2p, and h >= p just when h + 5 reaches 2^130. The tag keeps the low 128 bits of h - p. */
  uint64_t *h = state->h, probe[3] = {h[0], h[1], h[2]};
  hg_poly1305_add(probe, 5, 0);
  hg_poly1305_add(h, hg_opaque(0 - (probe[2] >> 2)) & 5, 0);
  hg_poly1305_add(h, state->s[0], state->s[1]);
  hg_store64_le(tag, h[0]);
  hg_store64_le(tag + 8, h[1]);
  hg_wipe(state, sizeof *state);
}

#endif
