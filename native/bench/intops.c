/* Times every operation in every tier: intops_bench latency|throughput FAMILY...
 * Prints a line of `operation picked tier nanoseconds` for each. Needs GCC or Clang. */
#define _POSIX_C_SOURCE 199309L

#include <time.h>

#include "../test/check.h"
#include "intops/catalog.h"

#define INPUTS 1024
#define ROUNDS 61
#define TURN_NS 250e3

static uint64_t columns[HGI_MAX_INPUTS][INPUTS];

/* The results have to be in registers, so no call is dropped or vectorised. */
#define KEEP(x) __asm__ __volatile__("" : : "r"(x))
#define KEEP_1(word) KEEP((word)out[0])
#define KEEP_2(word) \
  KEEP_1(word);      \
  KEEP((word)out[1])
#define KEEP_WITH_FLAG(word) \
  KEEP_1(word);              \
  KEEP(flag = out[1])
#define KEEP_word KEEP_1
#define KEEP_flag(word) KEEP(flag = out[0])
#define KEEP_overflowed KEEP_WITH_FLAG
#define KEEP_carried KEEP_WITH_FLAG
#define KEEP_borrowed KEEP_WITH_FLAG
#define KEEP_wide KEEP_2
#define KEEP_divided KEEP_2
#define KEEP_triple(word) \
  KEEP_2(word);           \
  KEEP((word)out[2])

/* How a call waits for the one before it. A division keeps its hi, which is below its divisor. */
#define FEED_word in[0] = out[0]
#define FEED_flag in[2] = flag
#define FEED_overflowed in[0] = out[0]
#define FEED_carried in[0] = out[0], in[2] = flag
#define FEED_borrowed FEED_carried
#define FEED_wide in[0] = out[0]
#define FEED_divided in[1] = out[0]
#define FEED_triple in[0] = out[0], in[1] = out[1], in[2] = out[2]

#define STEP(i, adapter, word, result, waits)                                                    \
  {                                                                                              \
    uint64_t in[] = {columns[0][i], columns[1][i], columns[2][i], columns[3][i], columns[4][i]}; \
    if (waits)                                                                                   \
      FEED_##result;                                                                             \
    adapter(in, out);                                                                            \
    KEEP_##result(word);                                                                         \
  }

/* Aligned, so that equal code takes equal time wherever it lands. */
#define DEFINE_LOOP(name, adapter, word, result, waits)                            \
  __attribute__((aligned(256))) static void name(size_t passes) {                  \
    uint64_t out[HGI_MAX_OUTPUTS] = {columns[0][0], columns[1][0], columns[2][0]}; \
    __attribute__((unused)) bool flag = false;                                     \
    while (passes-- > 0)                                                           \
      for (size_t i = 0; i < INPUTS; i += 4) {                                     \
        STEP(i, adapter, word, result, waits)                                      \
        STEP(i + 1, adapter, word, result, waits)                                  \
        STEP(i + 2, adapter, word, result, waits)                                  \
        STEP(i + 3, adapter, word, result, waits)                                  \
      }                                                                            \
  }

#define DEFINE_LOOPS(tier, family, T, operation, inputs, result)                                 \
  DEFINE_LOOP(latency_##tier##_##T##_##operation, HGI_ADAPTER(tier, T, operation), HGI_WORD_##T, \
              result, true)                                                                      \
  DEFINE_LOOP(throughput_##tier##_##T##_##operation, HGI_ADAPTER(tier, T, operation),            \
              HGI_WORD_##T, result, false)

HGI_CATALOG(HGI_DEFINE_ADAPTER)
HGI_CATALOG(DEFINE_LOOPS)

typedef void timed_loop(size_t passes);

typedef struct {
  const char *family, *type, *operation, *picked, *tier;
  timed_loop *latency, *throughput;
} row;

#define ROW(tier, family, T, operation, inputs, result) \
  {#family,                                             \
   #T,                                                  \
   #operation,                                          \
   HAGANE_TIER_OF(T##_##operation),                     \
   #tier,                                               \
   latency_##tier##_##T##_##operation,                  \
   throughput_##tier##_##T##_##operation},

static const row ROWS[] = {HGI_CATALOG(ROW)};

static void fill_columns(const row *subject) {
  random_bytes((uint8_t *)columns, sizeof columns);
  if (strcmp(subject->family, "division") != 0)
    return;
  uint64_t mask = strcmp(subject->type, "u32") == 0 ? UINT32_MAX : UINT64_MAX;
  for (size_t i = 0; i < INPUTS; i++) {
    columns[2][i] = (columns[2][i] & mask) | 1;
    columns[0][i] %= columns[2][i];
  }
}

static double now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static double time_loop(timed_loop *loop, size_t passes) {
  double start = now_ns();
  loop(passes);
  return now_ns() - start;
}

static int compare_doubles(const void *a, const void *b) {
  double x = *(const double *)a, y = *(const double *)b;
  return (x > y) - (x < y);
}

/* The dispatcher and at most four tiers take turns. The median turn counts. */
static void race(const row *rivals, size_t count, bool latency) {
  timed_loop *loops[5];
  size_t passes[5];
  double samples[5][ROUNDS];
  fill_columns(rivals);
  for (size_t i = 0; i < count; i++) {
    loops[i] = latency ? rivals[i].latency : rivals[i].throughput;
    loops[i](1);
    passes[i] = 1 + (size_t)(TURN_NS * 16 / (1 + time_loop(loops[i], 16)));
  }
  for (size_t round = 0; round < ROUNDS; round++)
    for (size_t turn = 0; turn < count; turn++) {
      size_t i = (round + turn) % count;
      samples[i][round] = time_loop(loops[i], passes[i]) / (double)(passes[i] * INPUTS);
    }
  for (size_t i = 0; i < count; i++) {
    qsort(samples[i], ROUNDS, sizeof(double), compare_doubles);
    printf("%s_%s %s %s %.4f\n", rivals[i].type, rivals[i].operation, rivals[i].picked,
           rivals[i].tier, samples[i][ROUNDS / 2]);
  }
}

int main(int argc, char **argv) {
  CHECK(argc > 2, "usage: %s latency|throughput FAMILY...", argv[0]);
  for (size_t first = 0, end = 1; first < HG_COUNT(ROWS); first = end++) {
    while (end < HG_COUNT(ROWS) && strcmp(ROWS[end].tier, "dispatch") != 0)
      end++;
    for (int i = 2; i < argc; i++)
      if (strcmp(argv[i], ROWS[first].family) == 0)
        race(ROWS + first, end - first, strcmp(argv[1], "latency") == 0);
  }
  return 0;
}
