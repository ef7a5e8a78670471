/* The point operations, compiled once for each field back end in kernels/. */
#ifndef HG_CURVE25519_KERNEL_H
#define HG_CURVE25519_KERNEL_H

#include "u256.h"

/* Replaces each u, below 2^255, with the u of its point times a clamped scalar. */
typedef void hg_x25519_ladder(hg_u256 *u, const hg_u256 *scalar);

typedef struct {
  const char *name;
  uint32_t needs;
  hg_x25519_ladder *ladder;

  /* A scalar below 2^255 times the base point: as a Montgomery u, or an encoded Edwards point. */
  void (*montgomery_base)(hg_u256 *u, const hg_u256 *scalar);
  void (*edwards_base)(hg_u256 *encoded, const hg_u256 *scalar);

  /* Encodes R = s B - h A, for scalars below L. False if the public key A is not the canonical
   * encoding of a point, or if A or R has small order. */
  bool (*commitment_var)(hg_u256 *r, const hg_u256 *s, const hg_u256 *h, const hg_u256 *public_key);
} hg_curve25519_kernel;

#define HG_X25519_MAX_LANES 8

/* A ladder over several points. */
typedef struct {
  const char *name;
  uint32_t needs;
  hg_x25519_ladder *ladder;
  size_t lanes;
  size_t worthwhile_from; /* fewer points are faster one by one */
} hg_x25519_batch_kernel;

extern const hg_curve25519_kernel hg_curve25519_portable, hg_curve25519_adx, hg_curve25519_ifma;
extern const hg_x25519_batch_kernel hg_x25519_ifma_x8;

const hg_curve25519_kernel *hg_curve25519_select(void);

/* NULL if this CPU has none. */
const hg_x25519_batch_kernel *hg_x25519_select_batch(void);

/* Wipes the stack that the functions just called from here have used. The compiler spills secrets
 * to places that have no name, so wiping variables would miss them. Those functions must not have
 * been inlined. */
void hg_curve25519_wipe_stack(void);
void hg_x25519_wipe_batch_stack(void);

#endif
