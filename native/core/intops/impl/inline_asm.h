/* The inline assembly tier. */
#ifndef HAGANE_INTOPS_IMPL_INLINE_ASM_H
#define HAGANE_INTOPS_IMPL_INLINE_ASM_H

#include "../results.h"
#include "../target.h"

#endif
