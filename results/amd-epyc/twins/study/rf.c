/* Lecroq's reverse-factor algorithm, with the 256 columns that Table IV of Tarhio and Peltola (1997) implies. */
#include "include/main.h"

/* The suffix automaton of the reversed pattern. No transition leads to 0, the initial state. */
static int next[2 * XSIZE][SIGMA], length[2 * XSIZE], link[2 * XSIZE];
static unsigned char terminal[2 * XSIZE];

static void build_automaton(const unsigned char *p, int m) {
    int states = 1, last = 0;
    memset(next, 0, 2 * (size_t)m * sizeof *next);
    memset(terminal, 0, 2 * (size_t)m);
    link[0] = UNDEFINED;
    for (int i = m - 1; i >= 0; i--) {
        const int c = p[i], added = states++;
        int state = last;
        length[added] = length[last] + 1;
        link[added] = 0;
        for (; state != UNDEFINED && next[state][c] == 0; state = link[state]) next[state][c] = added;
        if (state != UNDEFINED) {
            int target = next[state][c];
            if (length[target] != length[state] + 1) {
                const int clone = states++;
                length[clone] = length[state] + 1;
                link[clone] = link[target];
                memcpy(next[clone], next[target], sizeof *next);
                for (; state != UNDEFINED && next[state][c] == target; state = link[state]) next[state][c] = clone;
                link[target] = clone;
                target = clone;
            }
            link[added] = target;
        }
        last = added;
    }
    for (int state = last; state != UNDEFINED; state = link[state]) terminal[state] = 1;
}

int search(unsigned char *p, int m, unsigned char *t, int n) {
    int count = 0;
    if (m > XSIZE) return -1;

    BEGIN_PREPROCESSING
    build_automaton(p, m);
    END_PREPROCESSING

    for (const unsigned char *window = t; window <= t + n - m;) {
        int shift = m;
        for (int i = m - 1, state = 0; (state = next[state][window[i]]) != 0; i--) {
            if (i == 0) {
                count++;
                break;
            }
            if (terminal[state]) shift = i;
        }
        window += shift;
    }
    return count;
}
