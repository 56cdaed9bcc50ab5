/* The phase marks, which are used without a semicolon. The total time never depends on them. */
#ifndef INDET_MAIN_H
#define INDET_MAIN_H

#include "define.h"

#ifdef __cplusplus
extern "C" {
#endif
void indet_begin_preprocessing(void);
void indet_end_preprocessing(void);
#ifdef __cplusplus
}
#endif

#define BEGIN_PREPROCESSING { indet_begin_preprocessing(); }
#define END_PREPROCESSING { indet_end_preprocessing(); }
/* Searching ends the preprocessing of a file that forgot to. */
#define BEGIN_SEARCHING { indet_end_preprocessing(); }
#define END_SEARCHING { }

#endif
