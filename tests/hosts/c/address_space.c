// Under any limit on its address space, a host gets the answer or the limit status, and lives on.
#define _GNU_SOURCE
#include "check.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SOLVED = 10, REFUSED = 11 };

static const char EIGHTY_POINTS[] =
    "variables: x, y, z\n"
    "matrix: (91x + 52y - 37z + 5)^4 - 5y - 1, (3x - 67y + 29z)^4 + z^3 - 2, (x + 19y + 97z - 2)^5 + x^4 - 7";

// Whether a call succeeded. If not, it must have met a limit.
static int succeeded(int holds) {
    CHECK(holds || rankdrop_last_status() == RANKDROP_ERROR_LIMIT);
    return holds;
}

static int blocking_calls(const rankdrop_options *options) {
    rankdrop_problem *problem = rankdrop_parse_problem(EIGHTY_POINTS, RANKDROP_INPUT_AUTO, options);
    if (!succeeded(problem != NULL)) return 0;
    rankdrop_result *result = rankdrop_solve(problem, options);
    if (!succeeded(result != NULL)) return 0;
    CHECK(rankdrop_result_point_count(result) == 80);
    rankdrop_points *points = rankdrop_real_points(result, RANKDROP_DEFAULT_PRECISION, options);
    return succeeded(points != NULL) &&
           succeeded(rankdrop_export_result(result, RANKDROP_OUTPUT_JSON, RANKDROP_FORM_INTEGER, points, NULL,
                                            options) != NULL);
}

static int jobs(const rankdrop_options *options) {
    rankdrop_problem *problem = rankdrop_parse_problem(EIGHTY_POINTS, RANKDROP_INPUT_AUTO, options);
    if (!succeeded(problem != NULL)) return 0;
    rankdrop_job *job = rankdrop_job_solve(problem, options);
    if (!succeeded(job != NULL)) return 0;
    rankdrop_result *result = rankdrop_job_take_result(job);
    rankdrop_job_free(job);
    if (!succeeded(result != NULL)) return 0;
    CHECK(rankdrop_result_point_count(result) == 80);
    return 1;
}

static int a_long_program(const rankdrop_options *options) {
    (void)options;
    rankdrop_program *program = rankdrop_program_new();
    rankdrop_node x = rankdrop_program_variable(program, "x"), sum = x;
    for (int i = 0; i < 100000 && sum != RANKDROP_NO_NODE; ++i) sum = rankdrop_program_add(program, sum, x);
    return succeeded(sum != RANKDROP_NO_NODE);
}

static rlim_t mapped_bytes(void) {
    unsigned long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file != NULL && fscanf(file, "%lu", &pages) == 1 && fclose(file) == 0);
    return pages * (rlim_t)sysconf(_SC_PAGESIZE);
}

typedef int (*work_function)(const rankdrop_options *);

// Runs `work` in a child that may map so many more megabytes, and gives SOLVED or REFUSED.
static int with_room(rlim_t megabytes, work_function work, const rankdrop_options *options) {
    pid_t child = fork();
    if (child == 0) {
        struct rlimit usual;
        CHECK(getrlimit(RLIMIT_AS, &usual) == 0);
        const struct rlimit tight = {mapped_bytes() + (megabytes << 20), usual.rlim_max};
        CHECK(setrlimit(RLIMIT_AS, &tight) == 0);
        if (work(options)) exit(SOLVED);
        CHECK(setrlimit(RLIMIT_AS, &usual) == 0);
        rankdrop_problem *next = rankdrop_parse_problem("x^2 = 2", RANKDROP_INPUT_AUTO, NULL);
        CHECK(rankdrop_result_point_count(rankdrop_solve(next, NULL)) == 2);
        exit(REFUSED);
    }
    int status;
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    if (WIFEXITED(status) && WEXITSTATUS(status) >= SOLVED) return WEXITSTATUS(status);
    fprintf(stderr, "with room for %d MB, the host ended with status %d\n", (int)megabytes, status);
    exit(1);
}

static void sweep(work_function work, int32_t method, int64_t threads) {
    rankdrop_options *options = by_method(method);
    CHECK(rankdrop_options_set_threads(options, threads) == RANKDROP_OK);
    // The option cannot give more than the system does.
    CHECK(rankdrop_options_set_memory_limit(options, INT64_C(1) << 40) == RANKDROP_OK);
    const rlim_t rooms[] = {3, 4, 5, 6, 8, 12, 20, 50, 70, 110, 135, 150, 280};
    CHECK(with_room(1, work, options) == REFUSED);
    for (size_t i = 0; i < sizeof rooms / sizeof *rooms; ++i) with_room(rooms[i], work, options);
    CHECK(with_room(700, work, options) == SOLVED);
    rankdrop_options_free(options);
}

int main(void) {
    sweep(blocking_calls, RANKDROP_METHOD_AUTO, 16);
    sweep(blocking_calls, RANKDROP_METHOD_HOMOTOPY, 2);
    sweep(blocking_calls, RANKDROP_METHOD_GROEBNER, 1);
    sweep(jobs, RANKDROP_METHOD_AUTO, 16);
    sweep(a_long_program, RANKDROP_METHOD_AUTO, 1);
    return 0;
}
