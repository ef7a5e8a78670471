/* The table of algorithms. Adding one is a folder for its mode and a row here. */
#include "hash/algorithm.h"
#include "hash/constants.h"

/* MD5 takes the first four words. */
static const uint32_t MD_IV[5] = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0};

/* FIPS 180-4, section 5.3.6.2. */
static const uint64_t SHA512_256_IV[8] = {
    0x22312194fc2bf72c, 0x9f555fa3c84c64c2, 0x2393b86b6f53b151, 0x963877195940eabd,
    0x96283ee2a88effe3, 0xbe5e1e2553863992, 0x2b0199fc2c85b8aa, 0x0eb72ddc81c52ca2};

#define MERKLE_DAMGARD(words) .iv = (words), .padding_mark = 0x80
#define OUTPUT(min, max) .min_output_length = (min), .max_output_length = (max)
#define KEY(min, max) .min_key_length = (min), .max_key_length = (max)

const hg_hash hg_hashes[HG_HASH_COUNT] = {
    {"md5", &hg_md5_mode, 16, 64, MERKLE_DAMGARD(MD_IV)},
    {"sha1", &hg_sha1_mode, 20, 64, MERKLE_DAMGARD(MD_IV)},
    {"sha224", &hg_sha256_mode, 28, 64, MERKLE_DAMGARD(SHA224_IV)},
    {"sha256", &hg_sha256_mode, 32, 64, MERKLE_DAMGARD(SHA256_IV)},
    {"sha384", &hg_sha512_mode, 48, 128, MERKLE_DAMGARD(SHA384_IV)},
    {"sha512", &hg_sha512_mode, 64, 128, MERKLE_DAMGARD(SHA512_IV)},
    {"sha512_256", &hg_sha512_mode, 32, 128, MERKLE_DAMGARD(SHA512_256_IV)},
    {"sha3_224", &hg_keccak_mode, 28, 144, .padding_mark = 0x06},
    {"sha3_256", &hg_keccak_mode, 32, 136, .padding_mark = 0x06},
    {"sha3_384", &hg_keccak_mode, 48, 104, .padding_mark = 0x06},
    {"sha3_512", &hg_keccak_mode, 64, 72, .padding_mark = 0x06},
    {"keccak256", &hg_keccak_mode, 32, 136, .padding_mark = 0x01},
    {"keccak512", &hg_keccak_mode, 64, 72, .padding_mark = 0x01},
    {"shake128", &hg_keccak_mode, 32, 168, OUTPUT(0, SIZE_MAX), .padding_mark = 0x1f},
    {"shake256", &hg_keccak_mode, 64, 136, OUTPUT(0, SIZE_MAX), .padding_mark = 0x1f},
    {"blake2b", &hg_blake2b_mode, 64, 128, OUTPUT(1, 64), KEY(0, 64)},
    {"blake2s", &hg_blake2s_mode, 32, 64, OUTPUT(1, 32), KEY(0, 32)},
    {"blake3", &hg_blake3_mode, 32, 64, OUTPUT(0, SIZE_MAX), KEY(32, 32)},
    {"ripemd160", &hg_ripemd160_mode, 20, 64, MERKLE_DAMGARD(MD_IV)},
};
