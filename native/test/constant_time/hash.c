/* Keys and messages are secret, and lengths are not. */
#include "check.h"
#include "hash/hasher.h"

#define ITEMS 19
#define LONGEST (35 * 1024 + 1)

static uint8_t secret[LONGEST];

static void check_hasher(hg_any_hasher *any) {
  static const size_t lengths[] = {1, 200, 5000};
  hg_hasher *hasher = &any->hasher;
  const hg_hash *hash = hg_hasher_hash(hasher);
  uint8_t out[ITEMS * HG_HASH_MAX_DIGEST];
  hg_message messages[ITEMS];
  for (size_t i = 0; i < ITEMS; i++)
    messages[i] = (hg_message){secret + i, 1 + 97 * i};

  const hg_batch batches[] = {{ITEMS, NULL, secret, 150, out, hash->output_length},
                              {ITEMS, NULL, secret, hash->block_length, out, hash->output_length},
                              {ITEMS, messages, NULL, 0, out, hash->output_length}};
  for (size_t pass = 0; pass < HG_COUNT(batches); pass++) {
    hg_hasher_digest_batch(hasher, &batches[pass]);
    for (size_t i = 0; i < ITEMS; i++)
      reveal(out + i * hash->output_length, hash->output_length);
  }
  for (size_t i = 0; i < HG_COUNT(lengths); i++)
    hg_hasher_update(hasher, (hg_message){secret, lengths[i]});
  hg_hasher_digest(hasher, (hg_message){secret, LONGEST}, out, hash->output_length);
  reveal(out, hash->output_length);
  if (hg_hasher_allows_output(hasher, sizeof out)) {
    hg_hasher_squeeze(hasher, out, sizeof out);
    reveal(out, sizeof out);
  }
}

static void check_level(const char *level) {
  (void)level;
  for (const hg_hash *hash = hg_hashes; hash < hg_hashes + HG_HASH_COUNT; hash++) {
    hg_any_hasher any;
    hg_hasher_init(&any.hasher, hash, hash->output_length,
                   (hg_message){secret, hash->max_key_length});
    check_hasher(&any);
    hg_hasher_init_hmac(&any.hasher, hash, (hg_message){secret, 100});
    check_hasher(&any);
  }
}

int main(void) {
  random_secret(secret, sizeof secret);
  for_each_checked_level(check_level);
  return 0;
}
