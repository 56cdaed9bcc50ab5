/* Shift-Or with classes in pattern and text, for patterns that fit in a word. */
#include "include/main.h"
enum { MODEL = 3 };
#include "shared/alphabet.h"
#include "shared/report.h"

int search(unsigned char *p, int m, unsigned char *t, int n) {
    uint64_t S[SIGMA], D = ~(uint64_t)0;
    int count = 0;
    if (m > 64) return -1;
    read_alphabet();

    BEGIN_PREPROCESSING
    for (int j = 0; j < SIGMA; j++) S[j] = ~(uint64_t)0;
    for (int i = 0; i < m; i++) FOR_EACH_MATCH(p[i], j, S[j] &= ~((uint64_t)1 << i));
    END_PREPROCESSING

    const uint64_t whole = (uint64_t)1 << (m - 1);
    for (const unsigned char *x = t; x < t + n; x++) {
        D = D << 1 | S[*x];
        if (RARELY(!(D & whole))) REPORT(x);
    }
    return count;
}
