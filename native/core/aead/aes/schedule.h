/* The key schedule on AES-NI, and other work on single blocks. For vector.h. */

HELPER __m128i load_block(const void *in) {
  return _mm_loadu_si128((const __m128i *)in);
}

HELPER void store_block(void *out, __m128i block) {
  _mm_storeu_si128((__m128i *)out, block);
}

HELPER __m128i reversed_order(void) {
  return _mm_set_epi64x(0x0001020304050607, 0x08090a0b0c0d0e0f);
}

/* With one word in all four columns ShiftRows does nothing, so a last round is SubWord and an XOR.
 * That is quicker than AESKEYGENASSIST. `order` picks the word's bytes out of `latest`. */
HELPER __m128i next_round_key(__m128i earlier, __m128i latest, int order, int round_constant) {
  __m128i word = _mm_shuffle_epi8(latest, _mm_set1_epi32(order));
  earlier ^= _mm_slli_si128(earlier, 4);
  earlier ^= _mm_slli_si128(earlier, 8);
  return earlier ^ _mm_aesenclast_si128(word, _mm_set1_epi32(round_constant));
}

HELPER void expand_round_keys(uint8_t keys[][HG_AES_BLOCK], const uint8_t *secret, int rounds) {
  enum { LAST_WORD = 0x0f0e0d0c, LAST_WORD_ROTATED = 0x0c0f0e0d };
  bool long_key = rounds == HG_AES_MAX_ROUNDS;
  __m128i first = load_block(secret), last = long_key ? load_block(secret + HG_AES_BLOCK) : first;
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
