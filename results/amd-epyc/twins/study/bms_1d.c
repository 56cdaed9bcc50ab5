enum { MODEL = 1, LOCAL = 1 };
#include "shared/bms.h"
