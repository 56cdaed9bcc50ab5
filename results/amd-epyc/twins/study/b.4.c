enum { FINGERPRINT = 'B', Q = 4, TABLE_D = 0, SKIP_LOOP = 0 };
#include "shared/qgram.h"
