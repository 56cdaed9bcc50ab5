/* What the two programs around a user's search() share: the case, and a process of its own for one search.
 *
 * Standard input brings the letters' sets, whether the patterns are searched as a set, their number,
 * and then the text and each pattern as a length and its bytes; numbers are 64 bits in this machine's order.
 */
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "indet.h"

/* After a text there are 2m + SLACK bytes for the file to use. */
enum { SLACK = 256, NO_SET_SEARCH = -2 };
/* The exit status of a process that has answered, and more stack than this file's own calls ever use. */
enum { ANSWERED = 77, USED_STACK = 1 << 16 };

struct string {
    size_t length;
    unsigned char *bytes;
};

int search(unsigned char *p, int m, unsigned char *t, int n);

/* A file's own definition replaces this one. */
__attribute__((weak)) int indet_search_set(unsigned char **p, const int *m, int patterns, unsigned char *t, int n, int *counts) {
    (void)p, (void)m, (void)patterns, (void)t, (void)n, (void)counts;
    return NO_SET_SEARCH;
}

uint64_t indet_sets[256][4];

static FILE *input, *output;
static struct string text, *patterns;
static size_t pattern_count, longest;
static int is_set;

static void *allocate(size_t size) {
    void *memory = calloc(size, 1);
    if (memory == NULL) exit(EXIT_FAILURE);
    return memory;
}

static size_t read_number(void) {
    uint64_t number;
    if (fread(&number, sizeof number, 1, input) != 1) exit(EXIT_FAILURE);
    return (size_t)number;
}

static struct string read_string(void) {
    size_t length = read_number();
    struct string string = {length, allocate(length + 1)};
    if (fread(string.bytes, 1, length, input) != length) exit(EXIT_FAILURE);
    return string;
}

static void read_case(void) {
    /* Whatever the algorithm prints or reads must not touch the conversation. */
    input = fdopen(dup(STDIN_FILENO), "rb");
    output = fdopen(dup(STDOUT_FILENO), "w");
    if (!input || !output || !freopen("/dev/null", "r", stdin) || !freopen("/dev/null", "w", stdout)) exit(EXIT_FAILURE);
    static char replies[1 << 16];
    setvbuf(output, replies, _IOFBF, sizeof replies);

    if (fread(indet_sets, sizeof indet_sets, 1, input) != 1) exit(EXIT_FAILURE);
    is_set = read_number() != 0;
    pattern_count = read_number();
    text = read_string();
    patterns = allocate(pattern_count * sizeof *patterns);
    for (size_t i = 0; i < pattern_count; i++) {
        patterns[i] = read_string();
        if (patterns[i].length > longest) longest = patterns[i].length;
    }
}

/* Some files count on static tables, or on a stack, that no earlier call has written to. */
__attribute__((noinline)) static void in_fresh_process(void (*run)(struct string), struct string pattern) {
    fflush(output);
    pid_t child = fork();
    if (child == 0) {
        /* Past the part of the stack that this file's calls have used. */
        volatile char *gap = __builtin_alloca(USED_STACK);
        gap[0] = 0;
        void (*volatile never_inlined)(struct string) = run;
        never_inlined(pattern);
        fflush(output);
        _exit(ANSWERED);
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) < 0) exit(EXIT_FAILURE);
    if (WIFSIGNALED(status)) raise(WTERMSIG(status));
    if (WEXITSTATUS(status) != ANSWERED) exit(WEXITSTATUS(status));
}
