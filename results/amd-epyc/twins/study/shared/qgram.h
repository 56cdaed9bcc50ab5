/* Tarhio and Peltola (1997): Algorithms PP, 3 and 4, and their rivals B and BC.
 *
 * FINGERPRINT is 'A' for the tables h_i, 'B' for three low bits, or 'C' for a direct transformation.
 * TABLE_D chooses D over D', and SKIP_LOOP Algorithm 4 over Algorithm 3. */
#include "include/main.h"

enum { BITS = FINGERPRINT == 'B' ? 3 : 2, U = 1 << BITS * Q };

static unsigned h[Q][SIGMA], D[U];
static unsigned char r[SIGMA];

/* Letter c as digit i of a fingerprint. */
static inline unsigned digit(int i, unsigned char c) {
    if (FINGERPRINT == 'A') return h[i][c];
    return (FINGERPRINT == 'B' ? c & 7u : r[c]) << BITS * i;
}

/* The fingerprint of the q-gram that ends at k. The compiler unrolls the loop. */
static inline unsigned f(const unsigned char *k) {
    unsigned sum = 0;
    for (int i = 0; i < Q; i++) sum += digit(i, k[i - Q + 1]);
    return sum;
}

/* Algorithm PP. Returns the fingerprint of the pattern. */
static unsigned preprocess(const unsigned char *p, int m) {
    if (FINGERPRINT != 'B') {
        memset(r, 0, sizeof r);
        r['C'] = 1, r['G'] = 2, r['T'] = 3;
    }
    for (int i = 0; FINGERPRINT == 'A' && i < Q; i++)
        for (int c = 0; c < SIGMA; c++) h[i][c] = (unsigned)r[c] << BITS * i;
    for (int i = 0; i < U; i++) D[i] = (unsigned)(TABLE_D ? m : m - Q + 1);

    unsigned s = 0, a = U;
    for (int i = 1; i < Q; i++) {
        s = (s >> BITS) + digit(Q - 1, p[i - 1]);
        a >>= BITS;
        for (unsigned j = s; TABLE_D && j < s + a; j++) D[j] = (unsigned)(m - i);
    }
    s = (s >> BITS) + digit(Q - 1, p[Q - 1]);
    for (int i = Q + 1; i <= m; i++) {
        D[s] = (unsigned)(m - i + 1);
        s = (s >> BITS) + digit(Q - 1, p[i - 1]);
    }
    return s;
}

static inline int occurs(const unsigned char *p, int m, const unsigned char *k) {
    int i = 0;
    while (i < m && p[i] == k[i - m + 1]) i++;
    return i == m;
}

int search(unsigned char *p, int m, unsigned char *t, int n) {
    int count = 0;
    if (m < Q || m > n) return -1;

    BEGIN_PREPROCESSING
    const unsigned own = preprocess(p, m), x = D[own];
    if (SKIP_LOOP) D[own] = 0;
    END_PREPROCESSING

    const unsigned char *k = t + m - 1, *end = t + n;
    if (!SKIP_LOOP) {
        do {
            unsigned fingerprint = f(k);
            if (fingerprint == own) count += occurs(p, m, k);
            k += D[fingerprint];
        } while (k < end);
        return count;
    }
    memcpy(t + n, p, (size_t)m);
    for (unsigned s = D[f(k)];; s = x) {
        do {
            k += s;
            k += D[f(k)];
            k += D[f(k)];
            s = D[f(k)];
        } while (s != 0);
        if (k >= end) return count;
        count += occurs(p, m, k);
    }
}
