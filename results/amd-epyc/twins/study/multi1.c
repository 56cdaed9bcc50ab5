/* MULTI1: Kim and Kim (1999), Figure 1, with the errata and a word of 64 bits. */
#include "include/indet.h"
#include "include/main.h"

enum { MOST_HASH_BITS = 20 };

struct hash_entry {
    uint64_t p, pmask;
    uint32_t next;
};

/* A link is the number of a pattern, from 1. It takes four bytes, as a pointer did on the paper's machine. */
static uint32_t HTBL[1 << MOST_HASH_BITS];
static unsigned char ENCODE[SIGMA];

/* Fills ENCODE, and returns E. DNA gets 2 bits, with no code left for other letters. */
static int define_encoding(unsigned char **p, const int *m, int patterns, int *is_dna) {
    int distinct = 0, E = 1;
    memset(ENCODE, 0, sizeof ENCODE);
    for (int i = 0; i < patterns; i++)
        for (int k = 0; k < m[i]; k++)
            if (ENCODE[p[i][k]] == 0) ENCODE[p[i][k]] = (unsigned char)++distinct;
    *is_dna = distinct == 4 && ENCODE['A'] && ENCODE['C'] && ENCODE['G'] && ENCODE['T'];
    if (*is_dna) {
        ENCODE['A'] = 0, ENCODE['T'] = 1, ENCODE['G'] = 2, ENCODE['C'] = 3;
        return 2;
    }
    while (1 << E < distinct + 1) E++;
    return E;
}

int indet_search_set(unsigned char **p, const int *m, int patterns, unsigned char *t, int n, int *counts) {
    int is_dna, H = MOST_HASH_BITS;

    BEGIN_PREPROCESSING
    struct hash_entry *entries = malloc((size_t)patterns * sizeof *entries);
    if (entries == NULL) return -1;
    const int E = define_encoding(p, m, patterns, &is_dna);
    for (int i = 0; i < patterns; i++) H = MIN(H, m[i] * E);
    const uint64_t HMASK = ((uint64_t)1 << H) - 1;
    memset(HTBL, 0, sizeof *HTBL << H);
    for (int i = 0; i < patterns; i++) {
        uint64_t W = 0;
        for (int k = 0; k < m[i]; k++) W = W << E | ENCODE[p[i][k]];
        entries[i] = (struct hash_entry){W, m[i] * E < 64 ? ((uint64_t)1 << m[i] * E) - 1 : ~(uint64_t)0, HTBL[W & HMASK]};
        HTBL[W & HMASK] = (uint32_t)i + 1;
    }
    END_PREPROCESSING

    uint64_t T = 0;
    for (int i = 0; i < n; i++) {
        T = T << E | ENCODE[t[i]];
        for (uint32_t link = HTBL[T & HMASK]; link != 0; link = entries[link - 1].next) {
            const struct hash_entry *candidate = &entries[link - 1];
            if (((T & candidate->pmask) ^ candidate->p) != 0) continue;
            const int k = (int)link - 1, is_proved = !is_dna && m[k] * E <= 64;
            if (m[k] <= i + 1 && (is_proved || memcmp(p[k], t + i + 1 - m[k], (size_t)m[k]) == 0)) counts[k]++;
        }
    }
    free(entries);
    return 0;
}

int search(unsigned char *p, int m, unsigned char *t, int n) {
    int count = 0;
    return indet_search_set(&p, &m, 1, t, n, &count) < 0 ? -1 : count;
}
