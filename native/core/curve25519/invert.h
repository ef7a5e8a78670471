#ifndef HG_CURVE25519_INVERT_H
#define HG_CURVE25519_INVERT_H

#include "u256.h"

/* Replaces x, which is below p = 2^255 - 19, with its inverse modulo p. Zero stays zero. Takes
 * constant time. */
void hg_curve25519_invert(hg_u256 *x);

#endif
