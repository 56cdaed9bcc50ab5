enum { FINGERPRINT = 'C', Q = 7, TABLE_D = 0, SKIP_LOOP = 0 };
#include "shared/qgram.h"
