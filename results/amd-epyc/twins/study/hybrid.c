/* Algorithm Shift-And/Sunday: Smyth, Wang and Yu (2008), with the errata. For patterns that fit in a word. */
#include "include/main.h"
enum { MODEL = 3 };
#include "shared/alphabet.h"
#include "shared/report.h"

int search(unsigned char *p, int m, unsigned char *t, int n) {
    uint64_t S[SIGMA];
    int delta[SIGMA], count = 0;
    if (m > 64) return -1;
    read_alphabet();

    BEGIN_PREPROCESSING
    for (int j = 0; j < SIGMA; j++) S[j] = 0, delta[j] = m + 1;
    for (int i = 0; i < m; i++) FOR_EACH_MATCH(p[i], j, (S[j] |= (uint64_t)1 << i, delta[j] = m - i));
    END_PREPROCESSING

    const uint64_t whole = (uint64_t)1 << (m - 1);
    const unsigned char *end = t + n;
    for (const unsigned char *last = t + m - 1; last < end;) {
        /* Sunday-Shift. MATCH(p[m], x[i']) is a bit of S. */
        while (!(S[*last] & whole)) {
            last += delta[last[1]];
            if (last >= end) return count;
        }
        /* ShiftAnd-Match */
        const unsigned char *x = last - (m - 1);
        uint64_t D = 0;
        do {
            D = (D << 1 | 1) & S[*x++];
            if (RARELY(D & whole)) REPORT(x);
        } while (x < end && D != 0);
        last = x + (m - 1);
    }
    return count;
}
