/* Vectors to and from memory at any alignment. For kernels that have defined `vector` and HELPER.
 */

HELPER vector load(const void *in) {
  vector x;
  memcpy(&x, in, sizeof x);
  return x;
}

HELPER void store(void *out, vector x) {
  memcpy(out, &x, sizeof x);
}
