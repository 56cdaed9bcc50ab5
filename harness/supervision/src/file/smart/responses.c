/* The child process that tells what a user's search() finds. Nothing is timed.
 *
 * Its first line says that it has started, which a sanitizer can prevent.
 * It then reads a case, as case.h describes, and searches once for each pattern: with an argument, each time in a
 * process of its own. A pattern's line has the starts that indet_found() was given, then `=` and the count.
 * That of a search for a set begins with `set`, and has no starts.
 *
 * Each string is in a block of its own with no more room than the manual promises, for the sanitizer to guard.
 */
#define INDET_POSITIONS
#include "case.h"

static struct block { unsigned char *start; size_t length; } t_block, p_block;
static int is_in_set;

void indet_begin_preprocessing(void) {}
void indet_end_preprocessing(void) {}

/* A Rust file has one build for timing and for answering, and asks which of them this is. */
const int indet_wants_positions = 1;

void indet_found_at(long long start) {
    if (!is_in_set) fprintf(output, "%lld ", start);
}

/* It starts a page, and zeros follow it. Only the sanitizer can afford to leave no more room than is promised. */
static struct block copy(struct string string, size_t room) {
#ifdef NO_ROOM
    room = 0;
#elif !defined SANITIZED
    room += 2 * string.length + SLACK;
#endif
    void *block;
    if (posix_memalign(&block, (size_t)sysconf(_SC_PAGESIZE), string.length + room) != 0) exit(EXIT_FAILURE);
    memset(block, 0, string.length + room);
    return (struct block){memcpy(block, string.bytes, string.length), string.length};
}

static void answer(struct string pattern) {
    p_block = copy(pattern, 1);
    t_block = copy(text, 2 * pattern.length + SLACK);
    int count = search(p_block.start, (int)pattern.length, t_block.start, (int)text.length);
    fprintf(output, "= %d\n", count);
    fflush(output);
    free(p_block.start);
    free(t_block.start);
}

/* Returns whether the file searches for sets. */
static int answer_set(void) {
    unsigned char **p = allocate(pattern_count * sizeof *p);
    int *m = allocate(pattern_count * sizeof *m), *counts = allocate(pattern_count * sizeof *counts);
    for (size_t i = 0; i < pattern_count; i++) {
        p[i] = copy(patterns[i], 1).start;
        m[i] = (int)patterns[i].length;
    }
    t_block = copy(text, 2 * longest + SLACK);
    is_in_set = 1;
    int outcome = indet_search_set(p, m, (int)pattern_count, t_block.start, (int)text.length, counts);
    is_in_set = 0;
    for (size_t i = 0; i < pattern_count; i++) {
        if (outcome != NO_SET_SEARCH) fprintf(output, "set = %d\n", outcome < 0 ? -1 : counts[i]);
        free(p[i]);
    }
    free(t_block.start);
    free(p);
    free(m);
    free(counts);
    return outcome != NO_SET_SEARCH;
}

#ifdef SANITIZED
void *__asan_get_report_address(void);
int __asan_get_report_access_type(void);

const char *__asan_default_options(void) { return "detect_leaks=0:print_legend=0:malloc_context_size=0:quarantine_size_mb=1"; }

/* Returns whether the faulty access is near the block. */
static int tell_place(const char *name, struct block block, size_t room, const char *what) {
    enum { NEAR = 1024 };
    long long index = (long long)((uintptr_t)__asan_get_report_address() - (uintptr_t)block.start);
    if (index < -NEAR || index > (long long)(block.length + room + NEAR)) return 0;
    fprintf(stderr, "it %s %s[%lld], outside the %s", __asan_get_report_access_type() ? "writes" : "reads", name, index, what);
    return 1;
}

/* The sanitizer's report ends here, and the harness keeps its last line. */
void __sanitizer_report_error_summary(const char *summary) {
    if (!tell_place("p", p_block, 0, "pattern") && !tell_place("t", t_block, 2 * longest + SLACK, "text")) {
        const char *fault = strstr(summary, "Sanitizer: ");
        fault = fault ? fault + strlen("Sanitizer: ") : summary;
        fprintf(stderr, "the sanitizer finds a %.*s", (int)strcspn(fault, " "), fault);
    }
    const char *place = strrchr(summary, '/');
    if (place && !strstr(summary, "sanitizer_") && !strstr(summary, "asan")) {
        /* A mangled name of Rust's would only hide the line. */
        const char *mangled = strstr(place, " in _");
        fprintf(stderr, ", at %.*s", (int)(mangled ? (size_t)(mangled - place - 1) : strlen(place + 1)), place + 1);
    }
    fputc('\n', stderr);
    _exit(EXIT_FAILURE);
}
#endif

int main(int arguments, char **values) {
    (void)values;
    read_case();
    fputs("started\n", output);
    fflush(output);
    is_set = is_set && answer_set();
    for (size_t i = 0; i < pattern_count && !is_set; i++) {
        if (arguments > 1) in_fresh_process(answer, patterns[i]);
        else answer(patterns[i]);
    }
    fflush(output);
    exit(EXIT_SUCCESS);
}
