/* Algorithm KS, reconstructed as indet's is from its description in Tarhio and Peltola (1997): a trie of the
 * pattern's reversed q-grams over the three low bits of each letter. Each node holds a shift. */
#include "include/main.h"

enum { LETTERS = 8, MOST_HEIGHT = 9 };

/* No edge leads to 0, the root. */
static int child[MOST_HEIGHT * XSIZE][LETTERS], shift[MOST_HEIGHT * XSIZE];

/* Returns the leaf of the pattern's last q-gram. */
static int build_trie(const unsigned char *p, int m, int height) {
    int nodes = 1, node = 0;
    memset(child[0], 0, sizeof *child);
    shift[0] = m;
    for (int end = 1; end <= m; end++) {
        node = 0;
        for (int i = end - 1; i >= 0 && i >= end - height; i--) {
            int *edge = &child[node][p[i] % LETTERS];
            if (*edge == 0) {
                memset(child[nodes], 0, sizeof *child);
                shift[nodes] = shift[node];
                *edge = nodes++;
            }
            node = *edge;
        }
        if (end < m) shift[node] = m - end;
    }
    return node;
}

int search(unsigned char *p, int m, unsigned char *t, int n) {
    int height = 2, count = 0;
    if (m > XSIZE) return -1;

    BEGIN_PREPROCESSING
    for (int power = 1; power < m; power *= 4) height++;
    height = MIN(height, m);
    const int own = build_trie(p, m, height);
    END_PREPROCESSING

    for (const unsigned char *k = t + m - 1; k < t + n;) {
        int node = 0;
        for (int depth = 0; depth < height; depth++) {
            const int below = child[node][k[-depth] % LETTERS];
            if (below == 0) break;
            node = below;
        }
        if (node == own && memcmp(p, k - (m - 1), (size_t)m) == 0) count++;
        k += shift[node];
    }
    return count;
}
