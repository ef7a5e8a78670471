/* Points of -x^2 + y^2 = 1 + d x^2 y^2, over a one-lane back end of field.h. The formulas are those
 * of Hisil, Wong, Carter and Dawson, and hold for every pair of points. */
#ifndef HG_CURVE25519_EDWARDS_H
#define HG_CURVE25519_EDWARDS_H

#include "field.h"
#include "tables.h"

/* The point (x / z, y / z), with t = x y / z. All of magnitude 1. */
typedef struct {
  fe x, y, z, t;
} point;

/* The point (e / g, h / f), as a sum or a double leaves it. f has magnitude up to 5, the others 3.
 * Loops carry this form, so that t is computed only where an addition needs it. */
typedef struct {
  fe e, f, g, h;
} fractions;

/* A point's share of an addition, apart from its z. Magnitudes up to 3. */
typedef struct {
  fe y_plus_x, y_minus_x, t2d;
} addend;

FIELD_INLINE fractions identity(void) {
  return (fractions){fe_small(0), fe_small(1), fe_small(1), fe_small(1)};
}

/* Inlined, so that an unused coordinate costs nothing. */
FIELD_INLINE point to_point(const fractions *p) {
  return (point){fe_mul(p->f, p->e), fe_mul(p->g, p->h), fe_mul(p->f, p->g), fe_mul(p->e, p->h)};
}

FIELD_INLINE addend load_addend(const hg_edwards_entry *entry) {
  return (addend){fe_load(&entry->y_plus_x), fe_load(&entry->y_minus_x), fe_load(&entry->t2d)};
}

/* p += q. q_z is NULL for 1. */
FIELD_INLINE void add_point(fractions *sum, const addend *q, const fe *q_z) {
  point p = to_point(sum);
  fe a = fe_mul(fe_sub(p.y, p.x), q->y_minus_x), b = fe_mul(fe_add(p.y, p.x), q->y_plus_x);
  fe c = fe_mul(p.t, q->t2d), zz = q_z ? fe_mul(p.z, *q_z) : p.z, d = fe_add(zz, zz);
  *sum = (fractions){fe_sub(b, a), fe_sub(d, c), fe_add(d, c), fe_add(b, a)};
}

/* Doubles p `count` times. */
FIELD_FUNCTION void double_point(fractions *result, int count) {
  fractions r = *result;
  while (count-- > 0) {
    point p = to_point(&r);
    fe xx = fe_square(p.x), yy = fe_square(p.y), zz = fe_square(p.z), xy = fe_mul(p.x, p.y);
    r.e = fe_add(xy, xy);
    r.f = fe_sub(fe_add(fe_add(zz, zz), xx), yy);
    r.g = fe_sub(yy, xx);
    r.h = fe_add(yy, xx);
  }
  *result = r;
}

/* y, with the low bit of x as bit 255. */
FIELD_FUNCTION void encode_point(hg_u256 *out, const fractions *in) {
  point p = to_point(in);
  fe inverse = fe_invert(p.z);
  hg_u256 x;
  fe_store(&x, fe_mul(p.x, inverse));
  fe_store(out, fe_mul(p.y, inverse));
  out->word[3] |= x.word[0] << 63;
}

#endif
