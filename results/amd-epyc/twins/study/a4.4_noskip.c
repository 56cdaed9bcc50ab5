enum { FINGERPRINT = 'A', Q = 4, TABLE_D = 1, SKIP_LOOP = 0 };
#include "shared/qgram.h"
