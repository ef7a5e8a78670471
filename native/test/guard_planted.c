/* Faults that the sanitized build must report. They lie in the core, where only its flags count. */
#include "guard.h"

#include "hash/hasher.h"
#include "limbs/limbs.h"

static void hash_one_byte_too_many(const uint8_t *start, size_t length) {
  uint8_t out[HG_HASH_MAX_DIGEST];
  hg_hash_digest(&hg_hashes[0], (hg_message){start, length + 1}, out);
}

int main(int argc, char **argv) {
  CHECK(argc == 2, "name a fault");
  guarded memory = guarded_memory(1);
  uint64_t *heap = calloc(4, sizeof *heap);
  if (strcmp(argv[1], "page_end") == 0)
    hash_one_byte_too_many(memory.end - 63, 63);
  if (strcmp(argv[1], "page_start") == 0)
    hash_one_byte_too_many(memory.start - 1, 63);
  if (strcmp(argv[1], "heap") == 0)
    hg_limbs_trim((hg_limbs){heap, 5});
  if (strcmp(argv[1], "alignment") == 0)
    hg_limbs_trim((hg_limbs){(uint64_t *)(memory.start + 1), 1});
  free(heap);
  return 0;
}
