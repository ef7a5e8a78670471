#ifndef HG_INTOPS_LIMBS_H
#define HG_INTOPS_LIMBS_H

#include "module.h"

/* Adds the many-limb functions to the intops family. Returns false after throwing. */
bool hg_export_limbs(const hg_module *module);

#endif
