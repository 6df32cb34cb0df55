// Samples of real sets, and the verdicts on a minimum that is missing.
#include "check.h"

static void samples(void) {
    const char *text = "x^2 = 2, x*y > 1";
    FAILS(rankdrop_parse_problem(text, RANKDROP_INPUT_AUTO, NULL) == NULL, RANKDROP_ERROR_INPUT, "sample");
    rankdrop_problem *set = rankdrop_parse_set(text, RANKDROP_INPUT_AUTO, NULL);
    rankdrop_job *job = rankdrop_job_sample(set, RANKDROP_SAMPLING_EACH_COMPONENT, 8, NULL);
    rankdrop_problem_free(set);
    rankdrop_samples *coarse = rankdrop_job_take_samples(job);
    rankdrop_samples *fine = rankdrop_refine_samples(coarse, 64, NULL);
    CHECK(rankdrop_samples_certainty(fine) >= RANKDROP_CERTAINTY_PROBABLE);
    rankdrop_points *points = rankdrop_samples_points(fine);
    int sides[2] = {0, 0};
    for (int64_t i = 0; i < rankdrop_points_count(points); ++i) {
        double x = rankdrop_points_approximate(points, i, 0);
        CHECK(x * x > 2 - 1e-14 && x * x < 2 + 1e-14 && x * rankdrop_points_approximate(points, i, 1) > 1);
        sides[x > 0] = 1;
        rankdrop_result *exact = rankdrop_samples_result(fine, i);
        rankdrop_points *real = rankdrop_real_points(exact, 64, NULL);
        CHECK(rankdrop_points_approximate(real, rankdrop_samples_position(fine, i), 0) == x);
        rankdrop_points_free(real);
        rankdrop_result_free(exact);
    }
    CHECK(sides[0] && sides[1]);
    FAILS(rankdrop_points_multiplicity(points, 0) == -1, RANKDROP_ERROR_INPUT, "no multiplicity");
    rankdrop_points_free(points);
    rankdrop_samples_free(fine);
    rankdrop_samples_free(coarse);
    rankdrop_job_free(job);
}

static void verdicts(void) {
    rankdrop_problem *problem = rankdrop_parse_problem("objective: 2 + 1/x^2", RANKDROP_INPUT_AUTO, NULL);
    rankdrop_optimum *least = rankdrop_optimize(problem, RANKDROP_SENSE_MINIMIZE, 64, NULL);
    CHECK(rankdrop_optimum_verdict(least) == RANKDROP_OPTIMALITY_INFIMUM);
    CHECK(equal(rankdrop_optimum_value(least, RANKDROP_END_LOW), "2"));
    CHECK(rankdrop_optimum_approximate_value(least) == 2);
    rankdrop_optimum *most = rankdrop_optimize(problem, RANKDROP_SENSE_MAXIMIZE, 64, NULL);
    CHECK(rankdrop_optimum_verdict(most) == RANKDROP_OPTIMALITY_UNBOUNDED);
    FAILS(equal(rankdrop_optimum_value(most, RANKDROP_END_LOW), ""), RANKDROP_ERROR_INPUT, "unbounded");
    rankdrop_optimum_free(most);
    rankdrop_optimum_free(least);
    rankdrop_problem_free(problem);
}

int main(void) {
    samples();
    verdicts();
    return 0;
}
