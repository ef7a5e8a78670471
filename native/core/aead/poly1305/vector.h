/* The Poly1305 kernel for vectors of any width. Each of LANES lanes sums every LANES-th block by
 * Horner's rule in r^LANES; a last product lifts each lane by its own power of r.
 *
 * The file that includes this defines:
 *   HELPER, KERNEL              the specifiers of an inline function and of an entry point
 *   vector, LANES               of 64-bit words
 *   element, LIMBS, LIMB_BITS   a number in each lane, as `limb[LIMBS]`
 *   product                     a sum of up to DEPTH products, not yet carried
 *   add_product(&sum, x, y)     x may be a carried element plus a block; y is carried
 *   carry(sum), sum_of_lanes(x), LIMB_MASK
 *   UNPACK(half, x, y)          interleaves words within each 128 bits
 *   block_numbers()             which block of a vector UNPACK leaves in each lane */
#include "aead/vector_access.h"

#define VECTOR_SIZE (LANES * HG_POLY1305_BLOCK)
#define TOP_SHIFT (128 - (LIMBS - 1) * LIMB_BITS)

HELPER element from_words(vector low, vector high, vector top) {
  element x;
  HG_UNROLL
  for (int i = 0; i < LIMBS; i++) {
    int bit = i * LIMB_BITS;
    x.limb[i] = (bit < 64 ? low : high) >> bit % 64;
    if (bit < 64 && bit + LIMB_BITS > 64)
      x.limb[i] |= high << (64 - bit);
    x.limb[i] = i < LIMBS - 1 ? x.limb[i] & LIMB_MASK : x.limb[i] | top << TOP_SHIFT;
  }
  return x;
}

HELPER element load_blocks(const uint8_t *in) {
  vector first = load(in), second = load(in + sizeof(vector));
  return from_words(UNPACK(lo, first, second), UNPACK(hi, first, second), (vector){0} + 1);
}

HELPER element add(element x, element y) {
  HG_UNROLL
  for (int i = 0; i < LIMBS; i++)
    x.limb[i] += y.limb[i];
  return x;
}

HELPER element multiply(element x, element y) {
  product sum = {0};
  add_product(&sum, x, y);
  return carry(sum);
}

HELPER element first_lane(element x) {
  HG_UNROLL
  for (int i = 0; i < LIMBS; i++)
    x.limb[i] = (vector){0} + x.limb[i][0];
  return x;
}

/* r^(LANES - b) in the lane of block b. The first lane always holds the highest power so far. */
HELPER element lane_powers(const uint64_t r[2]) {
  const vector zero = {0};
  element powers = from_words(zero + r[0], zero + r[1], zero);
  HG_UNROLL
  for (uint64_t bit = 1; bit < LANES; bit *= 2) {
    vector raised = (vector)((block_numbers() & bit) == 0);
    element factor = first_lane(powers);
    HG_UNROLL
    for (int i = 0; i < LIMBS; i++)
      factor.limb[i] &= raised;
    factor.limb[0] |= ~raised & 1;
    powers = multiply(powers, factor);
  }
  return powers;
}

HELPER void store_sum_of_lanes(uint64_t h[3], element x) {
  uint64_t column = 0;
  h[0] = h[1] = 0;
  HG_UNROLL
  for (int i = 0; i < LIMBS; i++) {
    column >>= LIMB_BITS;
    column += sum_of_lanes(x.limb[i]);
    int bit = i * LIMB_BITS;
    h[bit / 64] |= (column & LIMB_MASK) << bit % 64;
    if (bit < 64 && bit + LIMB_BITS > 64)
      h[1] |= (column & LIMB_MASK) >> (64 - bit);
  }
  h[2] = column >> TOP_SHIFT;
  hg_poly1305_fold(h);
}

/* Takes in `depth` vectors with one carry. Only one of their products waits for the previous step.
 * steps[i] is r^(LANES * (i + 1)). */
HELPER element advance(element h, const uint8_t *in, const element steps[], int depth) {
  product sum = {0};
  HG_UNROLL
  for (int i = 0; i < depth - 1; i++)
    add_product(&sum, load_blocks(in + i * VECTOR_SIZE), steps[depth - 2 - i]);
  add_product(&sum, h, steps[depth - 1]);
  return add(carry(sum), load_blocks(in + (depth - 1) * VECTOR_SIZE));
}

KERNEL void absorb(hg_poly1305 *state, const uint8_t *in, size_t length) {
  element powers = lane_powers(state->r), steps[DEPTH] = {first_lane(powers)};
  element h = add(from_words((vector){state->h[0]}, (vector){state->h[1]}, (vector){state->h[2]}),
                  load_blocks(in));
  size_t at = VECTOR_SIZE;
  if (length - at >= DEPTH * VECTOR_SIZE) {
    HG_UNROLL
    for (int i = 1; i < DEPTH; i++)
      steps[i] = multiply(steps[i / 2], steps[(i - 1) / 2]);
    for (; length - at >= DEPTH * VECTOR_SIZE; at += DEPTH * VECTOR_SIZE)
      h = advance(h, in + at, steps, DEPTH);
  }
  for (; at < length; at += VECTOR_SIZE)
    h = advance(h, in + at, steps, 1);
  store_sum_of_lanes(state->h, multiply(h, powers));
}
