enum { PRIMES = 1 };
#include "shared/kmp_indet.h"
