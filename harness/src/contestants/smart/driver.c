/* The child process around a user's search().
 *
 * Standard input brings the number of patterns, then the text and each pattern as a length and its
 * bytes; numbers are 64 bits in this machine's order. Each further byte asks for one pass. The answer
 * is a line per pattern: the count, the total nanoseconds, and those of preprocessing or -1.
 */
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* Shorter calls are repeated and averaged. */
enum { SHORTEST_INTERVAL_NS = 3000, SLACK = 256 };

struct string {
    size_t length;
    unsigned char *bytes;
};

int search(unsigned char *p, int m, unsigned char *t, int n);

static long long preprocessing_since, preprocessing_ns;
static int was_marked;

static long long now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

void indet_begin_preprocessing(void) { preprocessing_since = now_ns(); }

void indet_end_preprocessing(void) {
    if (preprocessing_since != 0) {
        preprocessing_ns += now_ns() - preprocessing_since;
        preprocessing_since = 0;
        was_marked = 1;
    }
}

static void *allocate(size_t size) {
    void *memory = calloc(size, 1);
    if (memory == NULL) exit(EXIT_FAILURE);
    return memory;
}

static size_t read_number(FILE *input) {
    uint64_t number;
    if (fread(&number, sizeof number, 1, input) != 1) exit(EXIT_FAILURE);
    return (size_t)number;
}

static struct string read_string(FILE *input) {
    size_t length = read_number(input);
    struct string string = {length, allocate(length + 1)};
    if (fread(string.bytes, 1, length, input) != length) exit(EXIT_FAILURE);
    return string;
}

/* Many algorithms write a sentinel past the end, so each call gets a fresh copy with room. */
static void restore(unsigned char *copy, struct string original, size_t room) {
    memcpy(copy, original.bytes, original.length);
    memset(copy + original.length, 0, room);
}

static void time_search(FILE *output, struct string pattern, unsigned char *p, struct string text, unsigned char *t) {
    long long total_ns = 0, calls = 0;
    int count;
    preprocessing_ns = 0;
    was_marked = 0;
    do {
        restore(p, pattern, pattern.length + SLACK);
        restore(t, text, 2 * pattern.length + SLACK);
        preprocessing_since = 0;
        long long start = now_ns();
        count = search(p, (int)pattern.length, t, (int)text.length);
        total_ns += now_ns() - start;
        calls++;
    } while (total_ns < SHORTEST_INTERVAL_NS && count >= 0);
    fprintf(output, "%d %lld %lld\n", count, total_ns / calls, was_marked ? preprocessing_ns / calls : -1);
}

int main(void) {
#ifdef __linux__
    /* A search that hangs must not outlive a harness that was killed. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    /* Whatever the algorithm prints or reads must not touch the conversation. */
    FILE *input = fdopen(dup(STDIN_FILENO), "rb"), *output = fdopen(dup(STDOUT_FILENO), "w");
    if (!input || !output || !freopen("/dev/null", "r", stdin) || !freopen("/dev/null", "w", stdout)) exit(EXIT_FAILURE);

    size_t count = read_number(input), longest = 0;
    struct string text = read_string(input), *patterns = allocate(count * sizeof *patterns);
    for (size_t i = 0; i < count; i++) {
        patterns[i] = read_string(input);
        if (patterns[i].length > longest) longest = patterns[i].length;
    }
    unsigned char *p = allocate(2 * longest + SLACK), *t = allocate(text.length + 2 * longest + SLACK);
    while (fgetc(input) != EOF) {
        for (size_t i = 0; i < count; i++) time_search(output, patterns[i], p, text, t);
        /* One write per pass: the harness shares this core, and each would wake it. */
        fflush(output);
    }
    exit(EXIT_SUCCESS);
}
