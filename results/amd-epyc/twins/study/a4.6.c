enum { FINGERPRINT = 'A', Q = 6, TABLE_D = 1, SKIP_LOOP = 1 };
#include "shared/qgram.h"
