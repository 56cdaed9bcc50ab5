enum { FINGERPRINT = 'A', Q = 5, TABLE_D = 1, SKIP_LOOP = 1 };
#include "shared/qgram.h"
