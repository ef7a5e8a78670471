/* One message in each lane of a vector. */
#include "hash/md5/compress.h"

typedef word32 word;
typedef uint32_t integer;
#define STATE_WORDS 4
#define BIG_ENDIAN_WORDS false
#include "hash/block/vector_lanes.h"
