/* The key schedule on AES instructions. For vector.h. */

/* With one word in all four columns ShiftRows does nothing, so a last round is SubWord and an XOR.
 * That is quicker than x86's AESKEYGENASSIST. `order` picks the word's bytes out of `latest`. */
HELPER lane next_round_key(lane earlier, lane latest, int order, int round_constant) {
  lane word = LANE_SHUFFLE_BYTES(latest, LANE_REPEAT32(order));
  earlier ^= LANE_SHIFT_BYTES(earlier, 4);
  earlier ^= LANE_SHIFT_BYTES(earlier, 8);
  return earlier ^ LANE_LAST_ROUND(word, LANE_REPEAT32(round_constant));
}

HELPER void expand_round_keys(uint8_t keys[][HG_AES_BLOCK], const uint8_t *secret, int rounds) {
  enum { LAST_WORD = 0x0f0e0d0c, LAST_WORD_ROTATED = 0x0c0f0e0d };
  bool long_key = rounds == HG_AES_MAX_ROUNDS;
  lane first = load_block(secret), last = long_key ? load_block(secret + HG_AES_BLOCK) : first;
  store_block(keys[0], first);
  for (int round = 1, constant = 1; round <= rounds; round++) {
    if (long_key)
      store_block(keys[round++], last);
    first = next_round_key(first, last, LAST_WORD_ROTATED, constant);
    store_block(keys[round], first);
    last = long_key ? next_round_key(last, first, LAST_WORD, 0) : first;
    constant = constant << 1 ^ (constant >> 7) * 0x11b;
  }
}
