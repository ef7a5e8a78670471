/* What other addons include. Alone in its folder, it hides none of their own headers. */
#include "../../intops.h"
