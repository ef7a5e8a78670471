/* The ChaCha20 kernel for vectors of any width. A vector is LANES lanes of four words.
 *
 * A "set" is four vectors that hold the four rows of LANES blocks, a block to a lane. Short
 * keystreams are made in sets, since these come in small steps. Long texts take 16 vectors, one for
 * each word of 4 * LANES blocks, which need no shuffles between rounds.
 *
 * The file that includes this defines, besides what rounds.h asks for:
 *   KERNEL                      the specifiers of an entry point
 *   LANES, MAX_SETS, GROUPS     GROUPS is how many 16-vector states run side by side
 *   SHUFFLE(x, order)           reorders the words in each lane; two bits pick each word
 *   UNPACK(half, bits, x, y)    interleaves within each lane
 *   broadcast_row(words)        four words in every lane
 *   lane_numbers()              each lane's number in its first word
 *   rows_to_blocks(set)         puts a set in the order of its bytes in memory */
typedef word vector;

#include "aead/chacha20/rounds.h"
#include "aead/vector_access.h"

#define SET_SIZE (LANES * HG_CHACHA20_BLOCK)
#define BURST (MAX_SETS * SET_SIZE)
#define STRIDE (GROUPS * 4 * SET_SIZE)
_Static_assert(BURST <= HG_CHACHA20_MAX_BURST, "callers' buffers hold a burst");

/* The order that gives each place the word `by` places further on. */
#define TURN(by) (0xe4e4 >> 2 * (by) & 0xff)

/* Row b is the last to be ready, so the other three move. */
HELPER void double_round_of_sets(word x[][4], int sets) {
  HG_UNROLL
  for (int s = 0; s < sets; s++) {
    quarter_round(&x[s][0], &x[s][1], &x[s][2], &x[s][3]);
    x[s][0] = SHUFFLE(x[s][0], TURN(3));
    x[s][2] = SHUFFLE(x[s][2], TURN(1));
    x[s][3] = SHUFFLE(x[s][3], TURN(2));
  }
  HG_UNROLL
  for (int s = 0; s < sets; s++) {
    quarter_round(&x[s][0], &x[s][1], &x[s][2], &x[s][3]);
    x[s][0] = SHUFFLE(x[s][0], TURN(1));
    x[s][2] = SHUFFLE(x[s][2], TURN(3));
    x[s][3] = SHUFFLE(x[s][3], TURN(2));
  }
}

HELPER word input_row(const hg_chacha20 *state, int set, int row) {
  word words = broadcast_row(state->words + 4 * row);
  return row < 3 ? words : words + lane_numbers() + broadcast_row((uint32_t[4]){set * LANES});
}

HELPER void write_sets(const hg_chacha20 *state, uint8_t *out, int sets) {
  word x[MAX_SETS][4];
  HG_UNROLL
  for (int i = 0; i < 4 * sets; i++)
    x[i / 4][i % 4] = input_row(state, i / 4, i % 4);
  for (int round = 0; round < 20; round += 2)
    double_round_of_sets(x, sets);
  HG_UNROLL
  for (int s = 0; s < sets; s++) {
    HG_UNROLL
    for (int row = 0; row < 4; row++)
      x[s][row] += input_row(state, s, row);
    rows_to_blocks(x[s]);
    HG_UNROLL
    for (int i = 0; i < 4; i++)
      store(out + s * SET_SIZE + i * sizeof(word), x[s][i]);
  }
}

/* Each count gets code of its own, with its sets in registers. */
#define WRITE_SETS_CASE(count)                         \
  case count:                                          \
    if (count <= MAX_SETS)                             \
      write_sets(state, out, HG_MIN(count, MAX_SETS)); \
    break

KERNEL void keystream(const hg_chacha20 *state, uint8_t *out, size_t length) {
  switch ((length + SET_SIZE - 1) / SET_SIZE) {
    WRITE_SETS_CASE(1);
    WRITE_SETS_CASE(2);
    WRITE_SETS_CASE(3);
    WRITE_SETS_CASE(4);
    WRITE_SETS_CASE(5);
    WRITE_SETS_CASE(6);
    WRITE_SETS_CASE(7);
    WRITE_SETS_CASE(8);
  }
}

/* Transposes four words of four blocks, in each lane, into one row of four sets. */
HELPER void words_to_rows(word sets[4][4], const word x[16], int row) {
  const word *w = x + 4 * row;
  word low01 = UNPACK(lo, 32, w[0], w[1]), high01 = UNPACK(hi, 32, w[0], w[1]);
  word low23 = UNPACK(lo, 32, w[2], w[3]), high23 = UNPACK(hi, 32, w[2], w[3]);
  sets[0][row] = UNPACK(lo, 64, low01, low23);
  sets[1][row] = UNPACK(hi, 64, low01, low23);
  sets[2][row] = UNPACK(lo, 64, high01, high23);
  sets[3][row] = UNPACK(hi, 64, high01, high23);
}

HELPER word input_word(const hg_chacha20 *state, int index, size_t at) {
  word words = (word){0} + state->words[index];
  if (index != HG_CHACHA20_COUNTER)
    return words;
  /* In this order, words_to_rows gives sets of consecutive blocks. */
  word ahead =
      SHUFFLE(lane_numbers(), 0) + broadcast_row((uint32_t[4]){0, LANES, 2 * LANES, 3 * LANES});
  return words + ahead + (uint32_t)(at / HG_CHACHA20_BLOCK);
}

HELPER void finish_group(const hg_chacha20 *state, word x[16], uint8_t *out, const uint8_t *in,
                         size_t at) {
  word sets[4][4];
  HG_UNROLL
  for (int i = 0; i < 16; i++)
    x[i] += input_word(state, i, at);
  HG_UNROLL
  for (int row = 0; row < 4; row++)
    words_to_rows(sets, x, row);
  HG_UNROLL
  for (int s = 0; s < 4; s++) {
    rows_to_blocks(sets[s]);
    HG_UNROLL
    for (int i = 0; i < 4; i++, at += sizeof(word))
      store(out + at, load(in + at) ^ sets[s][i]);
  }
}

/* Unless `mac` is NULL, it absorbs the stride at `ciphertext` between the rounds, on the scalar
 * units that ChaCha20 leaves idle. All of that is read before `out` is written. */
HELPER void crypt_stride(const hg_chacha20 *state, uint8_t *out, const uint8_t *in, size_t at,
                         hg_poly1305 *mac, const uint8_t *ciphertext) {
  enum { TURNS = 10, BLOCKS = STRIDE / HG_POLY1305_BLOCK };
  enum { EACH_TURN = BLOCKS / TURNS * HG_POLY1305_BLOCK };
  word x[GROUPS][16];
  HG_UNROLL
  for (int i = 0; i < 16 * GROUPS; i++)
    x[i / 16][i % 16] = input_word(state, i % 16, at + i / 16 * (STRIDE / GROUPS));
  for (int turn = 0; turn < TURNS; turn++) {
    HG_UNROLL
    for (int i = 0; i < 2 * GROUPS; i++)
      mix(x[i % GROUPS], i / GROUPS);
    if (mac)
      hg_poly1305_blocks(mac, ciphertext + turn * EACH_TURN, EACH_TURN);
  }
  if (mac)
    hg_poly1305_blocks(mac, ciphertext + TURNS * EACH_TURN, STRIDE - TURNS * EACH_TURN);
  HG_UNROLL
  for (int g = 0; g < GROUPS; g++)
    finish_group(state, x[g], out, in, at + g * (STRIDE / GROUPS));
}

KERNEL void bulk(const hg_chacha20 *state, uint8_t *out, const uint8_t *in, size_t length) {
  for (size_t at = 0; at < length; at += STRIDE)
    crypt_stride(state, out, in, at, NULL, NULL);
}

/* With two groups the scalar units cannot keep up, and two passes are quicker. */
#if GROUPS == 1
KERNEL void bulk_and_mac(const hg_chacha20 *state, uint8_t *out, const uint8_t *in, size_t length,
                         hg_poly1305 *mac, const uint8_t *ciphertext) {
  hg_poly1305 local = hg_poly1305_borrow(mac);
  for (size_t at = 0; at < length; at += STRIDE)
    crypt_stride(state, out, in, at, &local, ciphertext + at);
  hg_poly1305_give_back(mac, &local);
}
#endif
