/* The intrinsics tier. */
#ifndef HAGANE_INTOPS_IMPL_INTRINSICS_H
#define HAGANE_INTOPS_IMPL_INTRINSICS_H

#include "../target.h"

#if HGI_INTRINSICS && HGI_X86
#include "intrinsics/x86.h"
#endif

#if HGI_INTRINSICS && HGI_GNU
#include "intrinsics/builtins.h"
#elif HGI_INTRINSICS && (HGI_X86_64 || HGI_ARM64)
#include "intrinsics/msvc.h"
#endif

#endif
