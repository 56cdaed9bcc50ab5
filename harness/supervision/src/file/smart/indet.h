/* What indet offers a C file beyond the convention of the SMART tool. */
#ifndef INDET_H
#define INDET_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
int search(unsigned char *p, int m, unsigned char *t, int n);
#endif

/* The base letters that each byte stands for: letter j is bit j % 64 of word j / 64. */
extern uint64_t indet_sets[256][4];

/* Call this with the start of each occurrence, from 0, to have the positions verified. The file is then built a
 * second time for that. In the build that is timed, it does nothing. */
#ifdef INDET_POSITIONS
void indet_found_at(long long start);
#define indet_found(start) indet_found_at(start)
#else
#define indet_found(start) ((void)(start))
#endif

/* Define this to get a set of patterns in one search. It adds the occurrences of p[i] to counts[i], and
 * returns 0, or -1 to decline. Without it, search() is called for each pattern. */
int indet_search_set(unsigned char **p, const int *m, int patterns, unsigned char *t, int n, int *counts);

#ifdef __cplusplus
}
#endif

#endif
