#include "aead/aes/aes.h"

#if HG_X86_INTRINSICS
#include <immintrin.h>

#define FEATURES "sse4.1,aes,pclmul"
#define HELPER HG_TARGET(FEATURES) HG_INLINE
#define KERNEL HG_TARGET(FEATURES) static
#define LANES 1

/* Three of the names differ at this width. */
#define INTRINSIC(name) NARROW_##name
#define NARROW_aesenc_epi128 _mm_aesenc_si128
#define NARROW_aesenclast_epi128 _mm_aesenclast_si128
#define NARROW_clmulepi64_epi128 _mm_clmulepi64_si128
#define NARROW_add_epi32 _mm_add_epi32
#define NARROW_shuffle_epi8 _mm_shuffle_epi8
#define NARROW_shuffle_epi32 _mm_shuffle_epi32

typedef __m128i vector;

#define broadcast(block) (block)
#define widen(block) (block)
#define fold(x) (x)
#define lane_numbers() _mm_setzero_si128()

#include "aead/aes/unmasked.h"
#include "aead/aes/x86.h"

#include "aead/aes/vector.h"

const hg_aes_kernel hg_aes_ni = {"aes-ni", HG_CPU_AES | HG_CPU_PCLMUL, expand, ctr, gcm};
#endif
