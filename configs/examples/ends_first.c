/* An example of a user's own algorithm: Horspool's shift, with both ends compared before the middle. */
#include "include/define.h"
#include "include/main.h"

int search(unsigned char *p, int m, unsigned char *t, int n) {
    int shift[SIGMA], count = 0;
    if (m < 2) return -1;

    BEGIN_PREPROCESSING
    for (int letter = 0; letter < SIGMA; letter++) shift[letter] = m;
    for (int i = 0; i < m - 1; i++) shift[p[i]] = m - 1 - i;
    END_PREPROCESSING

    BEGIN_SEARCHING
    for (int j = 0; j <= n - m; j += shift[t[j + m - 1]]) {
        if (t[j + m - 1] == p[m - 1] && t[j] == p[0] && memcmp(t + j + 1, p + 1, m - 2) == 0) OUTPUT(j);
    }
    END_SEARCHING
    return count;
}
