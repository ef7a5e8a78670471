/* Integer operations on 32-bit and 64-bit words, for C11 and C++11. Nothing to link.
 *
 * Every operation is defined for all inputs. All but division are free of branches and of memory
 * accesses that depend on an operand. A signed flag means that the exact result does not fit.
 * Names that start with hagane_ or HAGANE_ are public; hgi_ and HGI_ are private to this folder. */
#ifndef HAGANE_INTOPS_H
#define HAGANE_INTOPS_H

#include "add.h"
#include "composite.h"
#include "division.h"
#include "mul.h"
#include "muladd.h"
#include "sub.h"
#include "u128.h"

#endif
