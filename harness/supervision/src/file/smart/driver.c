/* The child process that times a user's search().
 *
 * The case comes first, as case.h describes. Each further request is for a pass, and begins with how many numbers
 * follow: whether to probe the core, the length of the text for warm-ups, and the number of parts. A part is the number
 * of its calls, and each call is a pattern, the turns of the scrub, and whether to warm up; see indet-timing's schedule.rs.
 *
 * A call is answered with a line per pattern: the count, the total nanoseconds, and those of preprocessing or -1. The
 * call for a set has all the patterns, and its times may stand on the first line. Before and after each part stands
 * the line of a probe, whose loops and numbers are those of indet-timing's probe.rs. Its last number is whether a call is
 * for the set, which ends once the file has turned out to have no search for sets.
 *
 * With the argument `place`, it only tells where in a cache line search() starts. With `fresh`, each search is
 * made in a process of its own. With any other it runs under Callgrind, and its marks read no clock.
 */
#include <time.h>

#include "case.h"

static long long preprocessing_since, preprocessing_ns, overhead_ns;
/* How many stretches of preprocessing the current call has marked. */
static int marks;
static int is_counted, is_fresh, warms_up;
static struct string warm_up;
static size_t warm_up_room;
static unsigned char *pattern_copy, *text_copy, *warm_up_copy;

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
#define RUN(code, turns, seed) \
    __asm__ volatile("mov %0, %%ecx; mov %1, %%eax; " code : : "r"(turns), "r"(seed) \
                     : "rax", "rcx", "rdx", "rsi", "rdi", "xmm0", "xmm1", "xmm2", "xmm3", "cc")
#elif defined __aarch64__ && defined TURNS
#define RUN(code, turns, seed) \
    __asm__ volatile("mov w11, %w0\nmov w9, %w1\n" code : : "r"(turns), "r"(seed) : "x9", "x10", "x11", "x12", "x13", "x14", "cc")
#endif

#ifdef RUN
/* The times of nothing, of the chain and of the spread, which some CPUs lack. */
__attribute__((noinline)) static void time_loops(int turns, long long times[3]) {
    long long start = now_ns(), before_chain = now_ns();
    RUN(CHAIN, turns, 0);
    long long before_spread = now_ns();
    RUN(SPREAD, turns, 0);
    times[2] = sizeof SPREAD > 1 ? now_ns() - before_spread : 0;
    times[1] = before_spread - before_chain;
    times[0] = before_chain - start;
}
#endif

static void scrub(int turns) {
#ifdef RUN
    static unsigned seed = 1;
    if (turns > 0) RUN(SCRUB, turns, seed += 2);
#else
    (void)turns;
#endif
}

/* The mean time that reading the clock adds to an interval. */
static long long time_clock(void) {
    enum { TRIES = 10, READINGS = 200 };
    long long least = 0;
    for (int attempt = 0; attempt < TRIES; attempt++) {
        long long sum = 0;
        for (int i = 0; i < READINGS; i++) {
            long long start = now_ns();
            sum += now_ns() - start;
        }
        if (attempt == 0 || sum < least) least = sum;
    }
    return least / READINGS;
}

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
    fprintf(output, "%lld %lld %lld %lld %lld %d\n", times[0], times[1], times[2], now_ns(), run_ns, is_set);
}

/* A Rust file has one build for timing and for answering, and asks which of them this is. */
const int indet_wants_positions = 0;
void indet_found_at(long long start) { (void)start; }

void indet_begin_preprocessing(void) { preprocessing_since = is_counted ? 1 : now_ns(); }

void indet_end_preprocessing(void) {
    if (preprocessing_since != 0) {
        if (is_counted) prepared_by_indet();
        else preprocessing_ns += now_ns() - preprocessing_since - overhead_ns;
        preprocessing_since = 0;
        marks++;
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

static void reverse(unsigned char *bytes, size_t length) {
    for (size_t i = 0; i < length / 2; i++) {
        unsigned char first = bytes[i];
        bytes[i] = bytes[length - 1 - i];
        bytes[length - 1 - i] = first;
    }
}

struct timing { int outcome; long long total_ns, preprocessing_ns; };

/* One call on `copy`, which holds `n` letters. The times are without those of reading the clock. */
static struct timing time_call(unsigned char **p, const int *m, int count, unsigned char *copy, size_t n, int *counts) {
    preprocessing_since = preprocessing_ns = marks = 0;
    long long start = now_ns();
    int outcome = searches(p, m, count, copy, (int)n, counts);
    long long total_ns = now_ns() - start - overhead_ns * (1 + 2 * marks);
    return (struct timing){outcome, total_ns, marks == 0 ? -1 : preprocessing_ns > 0 ? preprocessing_ns : 0};
}

static void time_search(struct string pattern) {
    unsigned char *p = pattern_copy;
    int m = (int)pattern.length;
    restore(text_copy, text, 2 * pattern.length + SLACK);
    if (warms_up) {
        restore(p, pattern, pattern.length + SLACK);
        reverse(p, pattern.length);
        restore(warm_up_copy, warm_up, 2 * pattern.length + SLACK);
        time_call(&p, &m, 1, warm_up_copy, warm_up.length, NULL);
    }
    restore(p, pattern, pattern.length + SLACK);
    struct timing timing = time_call(&p, &m, 1, text_copy, text.length, NULL);
    fprintf(output, "%d %lld %lld\n", timing.outcome, timing.total_ns, timing.preprocessing_ns);
}

/* Searches a copy of `original` for all the patterns at once, which a warm-up writes backwards. */
static struct timing search_set(unsigned char *copy, struct string original, int *counts) {
    unsigned char **p = allocate(pattern_count * sizeof *p);
    int *m = allocate(pattern_count * sizeof *m);
    for (size_t i = 0; i < pattern_count; i++) {
        m[i] = (int)patterns[i].length;
        p[i] = allocate(2 * patterns[i].length + SLACK);
        restore(p[i], patterns[i], 0);
        if (copy == warm_up_copy) reverse(p[i], patterns[i].length);
        counts[i] = 0;
    }
    restore(copy, original, SLACK);
    struct timing timing = time_call(p, m, (int)pattern_count, copy, original.length, counts);
    for (size_t i = 0; i < pattern_count; i++) free(p[i]);
    free(p);
    free(m);
    return timing;
}

/* Returns whether the file searches for sets. */
static int time_set_search(void) {
    int *counts = allocate(pattern_count * sizeof *counts);
    if (warms_up) search_set(warm_up_copy, warm_up, counts);
    struct timing timing = search_set(text_copy, text, counts);
    for (size_t i = 0; i < pattern_count && timing.outcome != NO_SET_SEARCH; i++) {
        fprintf(output, "%d %lld %lld\n", timing.outcome < 0 ? -1 : counts[i], timing.total_ns, timing.preprocessing_ns);
        timing.total_ns = 0;
        if (timing.preprocessing_ns > 0) timing.preprocessing_ns = 0;
    }
    free(counts);
    return timing.outcome != NO_SET_SEARCH;
}

static void answer_call(const uint64_t *call) {
    size_t first = call[0], end = is_set ? pattern_count : first + 1;
    scrub((int)call[1]);
    warms_up = call[2] && !is_fresh;
    is_set = is_set && time_set_search();
    for (size_t i = first; i < end && !is_set; i++) {
        if (is_fresh) in_fresh_process(time_search, patterns[i]);
        else time_search(patterns[i]);
    }
}

static void answer_pass(const uint64_t *request) {
    int is_probed = *request++ != 0;
    warm_up.length = *request++;
    warm_up.bytes = allocate(warm_up.length + 1);
    reverse(memcpy(warm_up.bytes, text.bytes, warm_up.length), warm_up.length);
    if (warm_up.length > warm_up_room) warm_up_copy = allocate_pages((warm_up_room = warm_up.length) + 2 * longest + SLACK);

    probe(is_probed);
    for (uint64_t parts = *request++; parts > 0; parts--) {
        for (uint64_t calls = *request++; calls > 0; calls--, request += 3) answer_call(request);
        probe(is_probed);
    }
    free(warm_up.bytes);
    /* One write per pass: the harness shares this core, and each would wake it. */
    fflush(output);
}

int main(int arguments, char **values) {
    if (arguments > 1 && strcmp(values[1], "place") == 0) return printf("%d\n", (int)((uintptr_t)search % 64)) < 0;
    is_fresh = arguments > 1 && strcmp(values[1], "fresh") == 0;
    is_counted = arguments > 1 && !is_fresh;
    read_case();
    pattern_copy = allocate_pages(2 * longest + SLACK);
    text_copy = allocate_pages(text.length + 2 * longest + SLACK);
    overhead_ns = is_counted ? 0 : time_clock();
    for (uint64_t numbers; fread(&numbers, sizeof numbers, 1, input) == 1;) {
        uint64_t *request = allocate(numbers * sizeof *request);
        if (fread(request, sizeof *request, numbers, input) != numbers) exit(EXIT_FAILURE);
        answer_pass(request);
        free(request);
    }
    exit(EXIT_SUCCESS);
}
