/* Constants of the curve. scripts/tables/curve25519.js computes them and writes tables.c. */
#ifndef HG_CURVE25519_TABLES_H
#define HG_CURVE25519_TABLES_H

#include "u256.h"

extern const hg_u256 hg_curve25519_p;
extern const hg_u256 hg_curve25519_sqrt_minus_1;
extern const hg_u256 hg_edwards_d;

/* L, the order of the base point B, and floor(2^512 / L). */
extern const hg_u256 hg_scalar_order;
extern const uint64_t hg_scalar_reciprocal[5];

/* The point (x, y) as y + x, y - x and 2 d x y, each below p. */
typedef struct {
  hg_u256 y_plus_x, y_minus_x, t2d;
} hg_edwards_entry;

/* Entry [row][column] is (column + 1) 2^(10 row) B. */
#define HG_BASE_ROWS 26
#define HG_BASE_COLUMNS 16
extern const hg_edwards_entry hg_edwards_base_table[HG_BASE_ROWS][HG_BASE_COLUMNS];

/* B, 3 B, 5 B and so on, for digits of this many bits with the sign. */
#define HG_BASE_WINDOW 8
extern const hg_edwards_entry hg_edwards_base_odd_multiples[1 << (HG_BASE_WINDOW - 2)];

#endif
