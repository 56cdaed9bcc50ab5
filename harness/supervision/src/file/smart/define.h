/* The names that algorithm files in the convention of the SMART tool expect. */
#ifndef INDET_DEFINE_H
#define INDET_DEFINE_H

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define SIGMA 256
#define WSIZE 256
#define XSIZE 4200
#define WORD 32
#define UNDEFINED (-1)
#define HALFDEFINED (-2)
#define TRUE 1
#define FALSE 0
#define MIN(a, b) ((b) < (a) ? (b) : (a))
#define MAX(a, b) ((b) > (a) ? (b) : (a))
#define OUTPUT(j) count++

#endif
