/* The inline assembly tier. */
#ifndef HAGANE_INTOPS_IMPL_INLINE_ASM_H
#define HAGANE_INTOPS_IMPL_INLINE_ASM_H

#include "../target.h"

#if HGI_ASM && HGI_X86
#include "inline_asm/x86.h"
#elif HGI_ASM && HGI_ARM64
#include "inline_asm/arm64.h"
#endif

#endif
