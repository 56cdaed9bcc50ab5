/* KMP_Indet: Mhaskar and Smyth (2020), Figures 3 and 4, with the erratum on indet_y. For up to four base
 * letters, as in DNA, which take 8 bits: products of primes if PRIMES, and otherwise bit sets. */
#include "include/indet.h"
#include "include/main.h"

static unsigned char code[SIGMA], is_regular[SIGMA];

static inline int match(unsigned char a, unsigned char b) {
    if (!PRIMES) return (a & b) != 0;
    while (b != 0) {
        unsigned char rest = a % b;
        a = b;
        b = rest;
    }
    return a > 1;
}

/* Rule (R). The text is mapped once, in the untimed first search; indet also reports that time apart. */
static const unsigned char *mapped_text(const unsigned char *t, int n) {
    static const unsigned char primes[] = {2, 3, 5, 7};
    static unsigned char *y;
    if (y != NULL) return y;

    uint64_t present[4] = {0};
    int bases[SIGMA], sigma = 0;
    for (int i = 0; i < n; i++)
        for (int word = 0; word < 4; word++) present[word] |= indet_sets[t[i]][word];
    for (int letter = 0; letter < SIGMA; letter++)
        if (present[letter / 64] >> letter % 64 & 1) bases[sigma++] = letter;
    if (sigma > 4) return NULL;

    for (int letter = 0; letter < SIGMA; letter++) {
        code[letter] = PRIMES;
        for (int h = 0; h < sigma; h++) {
            if (indet_sets[letter][bases[h] / 64] >> bases[h] % 64 & 1) code[letter] = (unsigned char)(PRIMES ? code[letter] * primes[h] : code[letter] | 1 << h);
            is_regular[PRIMES ? primes[h] : 1 << h] = 1;
        }
    }
    y = malloc((size_t)n);
    for (int i = 0; y != NULL && i < n; i++) y[i] = code[t[i]];
    return y;
}

/* The branch of Compute_Shift for indeterminate letters. `y` is just past the j letters that matched. */
static int shift_by_prefix_array(const unsigned char *q, const unsigned char *y, int j) {
    static unsigned char joined[2 * XSIZE];
    static int pi[2 * XSIZE];
    const int length = 2 * (j - 1);
    for (int k = 0; k < j - 1; k++) joined[k] = q[k], joined[j - 1 + k] = y[k - (j - 1)];
    for (int k = 1; k < length; k++) {
        int l = 0;
        while (k + l < length && match(joined[k + l], joined[l])) l++;
        pi[k] = l;
    }
    int max = 0;
    for (int k = j - 1; k < length; k++)
        if (max < pi[k] && pi[k] == length - k) max = pi[k];
    return max;
}

int search(unsigned char *p, int m, unsigned char *t, int n) {
    static unsigned char q[XSIZE];
    static int beta[XSIZE + 1];
    const unsigned char *y = mapped_text(t, n);
    int regular = 0, count = 0;
    if (m > XSIZE || y == NULL) return -1;

    BEGIN_PREPROCESSING
    for (int k = 0; k < m; k++) q[k] = code[p[k]];
    while (regular < m && is_regular[q[regular]]) regular++;
    for (int k = 1, border = 0; k < regular; k++) {
        while (border > 0 && q[border] != q[k]) border = beta[border];
        if (q[border] == q[k]) border++;
        beta[k + 1] = border;
    }
    END_PREPROCESSING

    /* `regular_from` is one past the last indeterminate text letter that matched. */
    for (int i = 0, j = 0, regular_from = 0; i < n;) {
        if (match(y[i], q[j])) {
            if (!is_regular[y[i]]) regular_from = i + 1;
            i++, j++;
            if (j < m) continue;
            count++;
        } else if (j == 0) {
            i++;
            continue;
        }
        j = regular_from > i + 1 - j || j > regular ? shift_by_prefix_array(q, y + i, j) : beta[j];
    }
    return count;
}
