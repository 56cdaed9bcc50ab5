enum { PRIMES = 0 };
#include "shared/kmp_indet.h"
