/* Parts of vectors, for instruction sets without byte masks. For vector.h. */

HELPER vector load_part(const uint8_t *in, size_t length) {
  vector x = {0};
  memcpy(&x, in, length);
  return x;
}

HELPER void store_part(uint8_t *out, vector x, size_t length) {
  memcpy(out, &x, length);
}

HELPER vector first_bytes(vector x, size_t length) {
  static const int64_t ones_then_zeros[8] = {-1, -1, -1, -1};
  vector mask;
  memcpy(&mask, (const uint8_t *)(ones_then_zeros + 4) - length, sizeof mask);
  return x & mask;
}
