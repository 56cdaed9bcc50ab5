enum { MODEL = 2, LOCAL = 1 };
#include "shared/bms.h"
