/* Algorithm G, from its description in Tarhio and Peltola (1997): an unrolled skip loop on the last letter,
 * a reverse scan, and a shift by the position of the mismatch and the text letter there. */
#include "include/main.h"

enum { COLUMNS = 128 };

static int skip[SIGMA], shift[XSIZE][COLUMNS];

/* Returns the pattern's period. */
static int preprocess(const unsigned char *p, int m) {
    static int agreement[XSIZE + 1];
    for (int c = 0; c < SIGMA; c++) skip[c] = m;
    for (int i = 0; i < m; i++) skip[p[i]] = m - 1 - i;

    /* How many letters at the end agree with those s to their left. */
    for (int s = 1; s <= m; s++) {
        int l = 0;
        while (s + l < m && p[m - 1 - l] == p[m - 1 - s - l]) l++;
        agreement[s] = l;
    }
    for (int s = 1, row = 0; s <= m; s++)
        for (; s + agreement[s] == m && row < s; row++)
            for (int c = 0; c < COLUMNS; c++) shift[row][c] = s;
    const int period = shift[0][0];
    for (int s = m - 1; s >= 1; s--) {
        const int mismatch = m - 1 - agreement[s];
        if (s <= mismatch) shift[mismatch][p[mismatch - s] % COLUMNS] = s;
    }
    return period;
}

int search(unsigned char *p, int m, unsigned char *t, int n) {
    int count = 0;
    if (m > XSIZE) return -1;

    BEGIN_PREPROCESSING
    const int period = preprocess(p, m);
    END_PREPROCESSING

    memcpy(t + n, p, (size_t)m);
    for (const unsigned char *k = t + m - 1, *end = t + n; k < end;) {
        for (int s = skip[*k]; s != 0; s = skip[*k]) {
            k += s;
            k += skip[*k];
            k += skip[*k];
        }
        if (k >= end) break;
        const unsigned char *window = k - (m - 1);
        int i = m - 2;
        while (i >= 0 && p[i] == window[i]) i--;
        if (i < 0) count++;
        k += i < 0 ? period : shift[i][window[i] % COLUMNS];
    }
    return count;
}
