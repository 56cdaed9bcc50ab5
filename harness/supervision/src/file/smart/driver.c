/* The child process that times a user's search().
 *
 * The case comes first, as case.h describes.
 * Each further request is for a pass: the number of its parts, whether to probe the core, and
 * each part's first pattern and end. The answer is a line per pattern: the count, the total nanoseconds,
 * and those of preprocessing or -1. A set's times stand on its first line. Before and after each part
 * stands the line of a probe, whose loops and numbers are those of indet-timing's probe.rs.
 * A call under SHORTEST_INTERVAL_NS is repeated and averaged.
 *
 * With the argument `place`, it only tells where in a cache line search() starts. With `fresh`, each search is
 * made once, in a process of its own. With any other it runs under Callgrind: it makes each call once, and its marks read no clock.
 */
#include <time.h>

#include "case.h"

static long long preprocessing_since, preprocessing_ns;
static int was_marked, is_counted, is_fresh;
static unsigned char *pattern_copy, *text_copy;

/* Callgrind counts inside the second of these, and writes its counts out after either. */
__attribute__((noinline)) void prepared_by_indet(void) { __asm__ volatile("" ::: "memory"); }

__attribute__((noinline)) int indet_searches(unsigned char **p, const int *m, int count, unsigned char *t, int n, int *counts) {
    int result = counts ? indet_search_set(p, m, count, t, n, counts) : search(*p, *m, t, n);
    __asm__ volatile("" ::: "memory");
    return result;
}

/* Called through this, it keeps its name: the compiler would rename a copy fitted to the arguments. */
static __typeof__(indet_searches) *volatile const searches = indet_searches;

static long long clock_ns(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

/* On macOS, CLOCK_MONOTONIC moves in whole microseconds. */
#ifdef __APPLE__
static long long now_ns(void) { return clock_ns(CLOCK_UPTIME_RAW); }
#else
static long long now_ns(void) { return clock_ns(CLOCK_MONOTONIC); }
#endif

#if defined __x86_64__ && defined TURNS
#define RUN(code, turns) \
    __asm__ volatile("mov %0, %%ecx; " code : : "r"(turns) : "rax", "rcx", "rdx", "rsi", "rdi", "xmm0", "xmm1", "xmm2", "xmm3", "cc")
#elif defined __aarch64__ && defined TURNS
#define RUN(code, turns) __asm__ volatile("mov w11, %w0\n" code : : "r"(turns) : "x9", "x11", "cc")
#endif

#ifdef RUN
/* The times of nothing, of the chain and of the spread, which some CPUs lack. */
__attribute__((noinline)) static void time_loops(int turns, long long times[3]) {
    long long start = now_ns(), before_chain = now_ns();
    RUN(CHAIN, turns);
    long long before_spread = now_ns();
    RUN(SPREAD, turns);
    times[2] = sizeof SPREAD > 1 ? now_ns() - before_spread : 0;
    times[1] = before_spread - before_chain;
    times[0] = before_chain - start;
}
#endif

static void probe(int runs_loops) {
    long long times[3] = {0};
#ifdef RUN
    /* Volatile, so that the first few turns fetch the very code that is then timed. */
    static const volatile int turns[] = {4, TURNS};
    for (int i = 0; i < 2 && runs_loops && TURNS > 0; i++) time_loops(turns[i], times);
#else
    (void)runs_loops;
#endif
    long long run_ns = is_fresh ? -1 : clock_ns(CLOCK_PROCESS_CPUTIME_ID);
    fprintf(output, "%lld %lld %lld %lld %lld\n", times[0], times[1], times[2], now_ns(), run_ns);
}

/* A Rust file has one build for timing and for answering, and asks which of them this is. */
const int indet_wants_positions = 0;
void indet_found_at(long long start) { (void)start; }

void indet_begin_preprocessing(void) { preprocessing_since = is_counted ? 1 : now_ns(); }

void indet_end_preprocessing(void) {
    if (preprocessing_since != 0) {
        if (is_counted) prepared_by_indet();
        else preprocessing_ns += now_ns() - preprocessing_since;
        preprocessing_since = 0;
        was_marked = 1;
    }
}

/* As SMART's shared memory does, it starts a page. Some files rely on that to align their loads. */
static unsigned char *allocate_pages(size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    unsigned char *memory = allocate(size + 3 * page);
    return memory + 2 * page - (uintptr_t)memory % page;
}

/* Many algorithms write a sentinel past the end, so each call gets a fresh copy with room. */
static void restore(unsigned char *copy, struct string original, size_t room) {
    memcpy(copy, original.bytes, original.length);
    memset(copy + original.length, 0, room);
}

static void time_search(struct string pattern) {
    unsigned char *p = pattern_copy, *t = text_copy;
    long long total_ns = 0, calls = 0;
    int count, m = (int)pattern.length;
    preprocessing_ns = 0;
    was_marked = 0;
    do {
        restore(p, pattern, pattern.length + SLACK);
        restore(t, text, 2 * pattern.length + SLACK);
        preprocessing_since = 0;
        long long start = now_ns();
        count = searches(&p, &m, 1, t, (int)text.length, NULL);
        total_ns += now_ns() - start;
        calls++;
    } while (total_ns < SHORTEST_INTERVAL_NS && count >= 0 && !is_counted && !is_fresh);
    fprintf(output, "%d %lld %lld\n", count, total_ns / calls, was_marked ? preprocessing_ns / calls : -1);
}

/* Returns whether the file searches for sets. */
static int time_set_search(void) {
    size_t count = pattern_count;
    unsigned char *t = text_copy;
    unsigned char **p = allocate(count * sizeof *p);
    int *m = allocate(count * sizeof *m), *counts = allocate(count * sizeof *counts);
    for (size_t i = 0; i < count; i++) {
        m[i] = (int)patterns[i].length;
        p[i] = allocate(2 * patterns[i].length + SLACK);
        restore(p[i], patterns[i], 0);
    }
    restore(t, text, SLACK);
    preprocessing_since = preprocessing_ns = was_marked = 0;

    long long start = now_ns();
    int outcome = searches(p, m, (int)count, t, (int)text.length, counts);
    long long total_ns = now_ns() - start;

    for (size_t i = 0; i < count; i++) {
        if (outcome != NO_SET_SEARCH) fprintf(output, "%d %lld %lld\n", outcome < 0 ? -1 : counts[i], total_ns, was_marked ? preprocessing_ns : -1);
        total_ns = preprocessing_ns = 0;
        free(p[i]);
    }
    free(p);
    free(m);
    free(counts);
    return outcome != NO_SET_SEARCH;
}

int main(int arguments, char **values) {
    if (arguments > 1 && strcmp(values[1], "place") == 0) return printf("%d\n", (int)((uintptr_t)search % 64)) < 0;
    is_fresh = arguments > 1 && strcmp(values[1], "fresh") == 0;
    is_counted = arguments > 1 && !is_fresh;
    read_case();
    pattern_copy = allocate_pages(2 * longest + SLACK);
    text_copy = allocate_pages(text.length + 2 * longest + SLACK);
    for (uint64_t parts; fread(&parts, sizeof parts, 1, input) == 1;) {
        int is_probed = read_number() != 0;
        probe(is_probed);
        while (parts-- > 0) {
            size_t first = read_number(), end = read_number();
            is_set = is_set && time_set_search();
            for (size_t i = first; i < end && !is_set; i++) {
                if (is_fresh) in_fresh_process(time_search, patterns[i]);
                else time_search(patterns[i]);
            }
            probe(is_probed);
        }
        /* One write per pass: the harness shares this core, and each would wake it. */
        fflush(output);
    }
    exit(EXIT_SUCCESS);
}
