// Prints what tests/hosts/transcript.rs prints.
#include "check.h"

#include <inttypes.h>

static const char *const COMPLETENESS[] = {
    [RANKDROP_COMPLETENESS_BOUND_ATTAINED] = "bound-attained",
    [RANKDROP_COMPLETENESS_CONFIRMED] = "confirmed",
    [RANKDROP_COMPLETENESS_CONDITIONAL] = "conditional",
};

static const char *const METHODS[] = {
    [RANKDROP_METHOD_AUTO] = "auto",
    [RANKDROP_METHOD_HOMOTOPY] = "homotopy",
    [RANKDROP_METHOD_GROEBNER] = "groebner",
};

static const char *const VERDICTS[] = {
    [RANKDROP_VERDICT_REFUTED] = "refuted",
    [RANKDROP_VERDICT_SOLUTIONS] = "solutions",
    [RANKDROP_VERDICT_COMPLETE] = "complete",
};

static const char *const OPTIMALITY[] = {
    [RANKDROP_OPTIMALITY_UNPROVED] = "unproved",     [RANKDROP_OPTIMALITY_GLOBAL] = "global",
    [RANKDROP_OPTIMALITY_INFEASIBLE] = "infeasible", [RANKDROP_OPTIMALITY_INFIMUM] = "infimum",
    [RANKDROP_OPTIMALITY_UNBOUNDED] = "unbounded",
};

static void print_list(const char *label, const char *const *items) {
    CHECK(items != NULL);
    printf("%s:", label);
    for (; *items != NULL; ++items) printf(" %s", *items);
    printf("\n");
}

static void print_result(const rankdrop_result *result) {
    int64_t variables = rankdrop_result_variable_count(result);
    print_list("variables", rankdrop_result_variables(result));
    printf("characteristic: %" PRId64 "\n", rankdrop_result_characteristic(result));
    printf("simple: %d\n", rankdrop_result_point_kind(result) == RANKDROP_POINTS_SIMPLE);
    print_list("linear form", rankdrop_result_linear_form(result));
    print_list("w", rankdrop_result_w(result, RANKDROP_FORM_INTEGER));
    for (int64_t i = 0; i < variables; ++i)
        print_list("v", rankdrop_result_v(result, RANKDROP_FORM_INTEGER, i));
    print_list("monic w", rankdrop_result_w(result, RANKDROP_FORM_MONIC));
    for (int64_t i = 0; i < variables; ++i)
        print_list("monic v", rankdrop_result_v(result, RANKDROP_FORM_MONIC, i));
    for (int64_t i = 0; i < rankdrop_result_factor_count(result); ++i) {
        printf("multiplicity %" PRId64, rankdrop_result_factor_multiplicity(result, i));
        print_list("", rankdrop_result_factor(result, i));
    }
    printf("completeness: %s\n", COMPLETENESS[rankdrop_result_completeness(result)]);
    printf("method: %s %s\n", METHODS[rankdrop_result_diagnostic(result, RANKDROP_DIAGNOSTIC_METHOD)],
           rankdrop_result_method_reason(result));
    printf("positive-dimensional: %" PRId64 "\n",
           rankdrop_result_diagnostic(result, RANKDROP_DIAGNOSTIC_POSITIVE_DIMENSIONAL));
    printf("overdetermined: %" PRId64 "\n",
           rankdrop_result_diagnostic(result, RANKDROP_DIAGNOSTIC_OVERDETERMINED));
    printf("branches: %" PRId64 " %" PRId64 " %" PRId64 "\n",
           rankdrop_result_diagnostic(result, RANKDROP_DIAGNOSTIC_BRANCHES),
           rankdrop_result_diagnostic(result, RANKDROP_DIAGNOSTIC_DIVERGED),
           rankdrop_result_diagnostic(result, RANKDROP_DIAGNOSTIC_ON_COMPONENTS));
    printf("retries and fallbacks: %" PRId64 " %" PRId64 "\n",
           rankdrop_result_diagnostic(result, RANKDROP_DIAGNOSTIC_RETRIES),
           rankdrop_result_diagnostic(result, RANKDROP_DIAGNOSTIC_FALLBACKS));
}

static void print_and_free(rankdrop_result *result) {
    print_result(result);
    rankdrop_result_free(result);
}

static void print_by_method(const rankdrop_problem *problem, int32_t method) {
    rankdrop_options *options = by_method(method);
    print_and_free(rankdrop_solve(problem, options));
    rankdrop_options_free(options);
}

static void print_sides(const rankdrop_points *points, int64_t point) {
    const char *const *low = rankdrop_points_corner(points, point, RANKDROP_END_LOW);
    const char *const *high = rankdrop_points_corner(points, point, RANKDROP_END_HIGH);
    for (; *low != NULL; ++low, ++high) printf(" %s %s", *low, *high);
    printf("\n");
}

static void print_point(const char *label, const rankdrop_points *points, int64_t point) {
    printf("%s %" PRId64 ":", label, rankdrop_points_multiplicity(points, point));
    print_sides(points, point);
}

static void print_feasible(const rankdrop_problem *problem, const rankdrop_result *result) {
    rankdrop_points *points = rankdrop_feasible_points(problem, result, 80, NULL);
    for (int64_t i = 0; i < rankdrop_points_count(points); ++i) print_point("feasible", points, i);
    rankdrop_points_free(points);
}

static void print_optimum(const rankdrop_problem *problem, int32_t sense) {
    rankdrop_optimum *optimum = rankdrop_optimize(problem, sense, 80, NULL);
    CHECK(optimum != NULL);
    printf("optimum: %s %s\nbest:", OPTIMALITY[rankdrop_optimum_verdict(optimum)],
           rankdrop_optimum_reason(optimum));
    rankdrop_points *points = rankdrop_optimum_points(optimum);
    if (rankdrop_optimum_has_value(optimum) == 1) {
        const char *low = rankdrop_optimum_value(optimum, RANKDROP_END_LOW);
        printf(" %s %s", low, rankdrop_optimum_value(optimum, RANKDROP_END_HIGH));
        CHECK(rankdrop_points_count(points) == 0 ||
              equal(low, rankdrop_points_value(points, 0, RANKDROP_END_LOW)));
    }
    rankdrop_optimum_free(optimum);
    printf("\n");
    for (int64_t i = 0; i < rankdrop_points_count(points); ++i) {
        printf("at:");
        print_sides(points, i);
    }
    rankdrop_points_free(points);
}

static void print_verdict_after_saving(const rankdrop_problem *problem, const rankdrop_result *result) {
    rankdrop_text *saved =
        rankdrop_export_result(result, RANKDROP_OUTPUT_JSON, RANKDROP_FORM_INTEGER, NULL, NULL, NULL);
    CHECK(rankdrop_text_write(saved, "saved.json") == RANKDROP_OK);
    rankdrop_result *loaded = rankdrop_read_result("saved.json", NULL);
    CHECK(rankdrop_result_diagnostic(loaded, RANKDROP_DIAGNOSTIC_METHOD) == RANKDROP_METHOD_AUTO);
    CHECK(*rankdrop_result_method_reason(loaded) != '\0');
    rankdrop_verification *verification = rankdrop_verify(problem, loaded, NULL);
    CHECK(*rankdrop_verification_reason(verification) != '\0');
    printf("verdict: %s\n", VERDICTS[rankdrop_verification_verdict(verification)]);
    rankdrop_verification_free(verification);
    rankdrop_result_free(loaded);
    rankdrop_text_free(saved);
}

static void print_optimization(const rankdrop_problem *problem, const rankdrop_result *result) {
    print_optimum(problem, RANKDROP_SENSE_MINIMIZE);
    rankdrop_points *points = rankdrop_critical_points(problem, result, 80, NULL);
    for (int64_t i = 0; i < rankdrop_points_count(points); ++i) {
        print_point("critical", points, i);
        printf("level %" PRId64 ": %s %s\n", rankdrop_points_level(points, i),
               rankdrop_points_value(points, i, RANKDROP_END_LOW),
               rankdrop_points_value(points, i, RANKDROP_END_HIGH));
    }
    rankdrop_polynomial *values = rankdrop_critical_values(problem, result, NULL);
    print_list("values", rankdrop_polynomial_coefficients(values));
    rankdrop_text *text =
        rankdrop_export_result(result, RANKDROP_OUTPUT_SAGE, RANKDROP_FORM_MONIC, points, values, NULL);
    printf("%s", rankdrop_text_get(text));
    rankdrop_text_free(text);
    rankdrop_polynomial_free(values);
    rankdrop_points_free(points);
}

static void print_file(const char *path) {
    rankdrop_problem *problem = rankdrop_read_problem(path, RANKDROP_INPUT_AUTO, NULL);
    rankdrop_bounds *bounds = rankdrop_compute_bounds(problem, NULL);
    printf("bounds: %s %s %s %s %s\n", rankdrop_bounds_get(bounds, RANKDROP_BOUND_COLUMN),
           rankdrop_bounds_get(bounds, RANKDROP_BOUND_ROW),
           rankdrop_bounds_get(bounds, RANKDROP_BOUND_COLUMN_CURVE),
           rankdrop_bounds_get(bounds, RANKDROP_BOUND_ROW_CURVE),
           rankdrop_bounds_get(bounds, RANKDROP_BOUND_LEAST));
    rankdrop_bounds_free(bounds);
    rankdrop_result *result = rankdrop_solve(problem, NULL);
    print_result(result);
    print_by_method(problem, RANKDROP_METHOD_HOMOTOPY);
    print_verdict_after_saving(problem, result);
    if (rankdrop_problem_characteristic(problem) == 0) {
        rankdrop_points *points = rankdrop_real_points(result, 80, NULL);
        for (int64_t i = 0; i < rankdrop_points_count(points); ++i) print_point("real", points, i);
        rankdrop_points_free(points);
        print_feasible(problem, result);
    }
    if (rankdrop_problem_has_objective(problem) == 1) print_optimization(problem, result);
    rankdrop_result_free(result);
    rankdrop_problem_free(problem);
}

static void print_matrix_problem(const rankdrop_program *program, const rankdrop_node row[2]) {
    rankdrop_matrix *matrix = rankdrop_matrix_from_array(row, 1, 2);
    rankdrop_nodes *none = rankdrop_nodes_new();
    rankdrop_problem *problem = rankdrop_problem_from_matrix(program, matrix, none);
    print_by_method(problem, RANKDROP_METHOD_GROEBNER);

    rankdrop_options *options = rankdrop_options_new();
    rankdrop_options_set_seed(options, 7);
    rankdrop_options_set_threads(options, 2);
    rankdrop_options_set_start(options, RANKDROP_START_ROW);
    rankdrop_options_set_points(options, RANKDROP_POINTS_SIMPLE);
    rankdrop_options_set_characteristic(options, 65521);
    rankdrop_result *result = rankdrop_solve(problem, options);
    CHECK(rankdrop_result_diagnostic(result, RANKDROP_DIAGNOSTIC_START) == RANKDROP_START_ROW);
    print_and_free(result);

    rankdrop_options_free(options);
    rankdrop_problem_free(problem);
    rankdrop_nodes_free(none);
    rankdrop_matrix_free(matrix);
}

static void print_built_problems(void) {
    rankdrop_program *p = rankdrop_program_new();
    rankdrop_node x = rankdrop_program_variable(p, "x");
    rankdrop_node y = rankdrop_program_variable(p, "y");
    const int64_t exponents[] = {2, 0, 0, 1, 0, 0};
    const char *const coefficients[] = {"1", "1", "-3"};
    rankdrop_node eighth =
        rankdrop_program_divide(p, rankdrop_program_multiply(p, y, y), rankdrop_program_constant(p, "8"));
    const rankdrop_node row[] = {
        rankdrop_program_polynomial(p, exponents, coefficients, 3, 2),
        rankdrop_program_subtract(p, rankdrop_program_add(p, x, eighth), rankdrop_program_constant(p, "1.5")),
    };
    print_matrix_problem(p, row);

    rankdrop_node product = rankdrop_program_derivative(p, rankdrop_program_parse(p, "x^2*y/2"), x);
    rankdrop_nodes *constraints = rankdrop_nodes_from_array(row, 1);
    rankdrop_problem *problem =
        rankdrop_problem_from_objective(p, rankdrop_program_negate(p, product), constraints);
    print_and_free(rankdrop_solve(problem, NULL));
    rankdrop_problem_free(problem);
    rankdrop_nodes_free(constraints);

    const rankdrop_node powers[] = {rankdrop_program_power(p, x, 2), rankdrop_program_power(p, y, 3)};
    rankdrop_nodes *polynomials = rankdrop_nodes_from_array(powers, 2);
    rankdrop_strings *origin = rankdrop_strings_from_array((const char *[]){"0", "0"}, 2);
    printf("local dimension: %" PRId64 " %" PRId64 "\n",
           rankdrop_local_dimension(p, polynomials, origin, 6, NULL),
           rankdrop_local_dimension(p, polynomials, origin, 5, NULL));
    rankdrop_strings_free(origin);
    rankdrop_nodes_free(polynomials);
    rankdrop_program_free(p);
}

// Frees `start`. A curve degree of 0 stands for none.
static rankdrop_result *follow(const char *equation, rankdrop_result *start, int64_t curve_degree) {
    rankdrop_program *program = rankdrop_program_new();
    rankdrop_node parameter = rankdrop_program_variable(program, "T");
    rankdrop_program_variable(program, "x");
    rankdrop_nodes *equations = rankdrop_nodes_new();
    rankdrop_nodes_push(equations, rankdrop_program_parse(program, equation));
    rankdrop_homotopy *homotopy = rankdrop_homotopy_new(program, parameter, equations, start);
    rankdrop_result_free(start);
    rankdrop_nodes_free(equations);
    rankdrop_program_free(program);
    if (curve_degree > 0) rankdrop_homotopy_set_curve_degree(homotopy, curve_degree);
    rankdrop_result *end = rankdrop_solve_homotopy(homotopy, NULL);
    rankdrop_homotopy_free(homotopy);
    print_result(end);
    return end;
}

static void print_homotopies(void) {
    rankdrop_strings *lists[] = {
        rankdrop_strings_from_array((const char *[]){"x"}, 1),
        rankdrop_strings_from_array((const char *[]){"1"}, 1),
        rankdrop_strings_from_array((const char *[]){"-1", "0", "1"}, 3),
        rankdrop_strings_from_array((const char *[]){"2", "0"}, 2),
    };
    rankdrop_result *start = rankdrop_result_from_parametrization(lists[0], lists[1], lists[2], lists[3]);
    for (int i = 0; i < 4; ++i) rankdrop_strings_free(lists[i]);
    rankdrop_result_free(follow("x^2 - 2 - T*x", follow("x^2 - 1 - T", start, 0), 2));
}

// Frees `problem`.
static rankdrop_problem *with_sign(rankdrop_problem *problem, rankdrop_program *p, const char *text,
                                   int32_t sign) {
    rankdrop_nodes *nodes = rankdrop_nodes_new();
    rankdrop_nodes_push(nodes, rankdrop_program_parse(p, text));
    rankdrop_problem *restricted = rankdrop_problem_with_signs(problem, p, nodes, sign);
    rankdrop_nodes_free(nodes);
    rankdrop_problem_free(problem);
    return restricted;
}

static void print_signs(rankdrop_program *p) {
    rankdrop_program_define(p, "radius", rankdrop_program_parse(p, "x^2 + y^2"));
    rankdrop_node quotient =
        rankdrop_program_divide(p, rankdrop_program_constant(p, "2"), rankdrop_program_parse(p, "x"));
    rankdrop_nodes *equations = rankdrop_nodes_new();
    rankdrop_nodes_push(equations, rankdrop_program_parse(p, "radius = 5"));
    rankdrop_nodes_push(equations, rankdrop_program_subtract(p, rankdrop_program_parse(p, "y"), quotient));
    rankdrop_problem *problem = rankdrop_problem_from_equations(p, equations);
    problem = with_sign(problem, p, "x + 1", RANKDROP_SIGN_NONZERO);
    problem = with_sign(problem, p, "x + 2", RANKDROP_SIGN_POSITIVE);
    problem = with_sign(problem, p, "1 - x", RANKDROP_SIGN_NONNEGATIVE);
    rankdrop_result *result = rankdrop_solve(problem, NULL);
    print_result(result);
    print_feasible(problem, result);
    rankdrop_result_free(result);
    rankdrop_problem_free(problem);
    rankdrop_nodes_free(equations);
}

static void print_rank(rankdrop_program *p, const rankdrop_nodes *none) {
    const char *const entries[] = {"1", "x", "y", "x", "4", "6", "y", "6", "9"};
    rankdrop_matrix *matrix = rankdrop_matrix_new(3, 3);
    for (int i = 0; i < 9; ++i)
        rankdrop_matrix_set(matrix, i / 3, i % 3, rankdrop_program_parse(p, entries[i]));
    rankdrop_problem *problem = rankdrop_problem_from_rank(p, matrix, 1, none);
    print_and_free(rankdrop_solve(problem, NULL));
    rankdrop_problem_free(problem);
    rankdrop_matrix_free(matrix);
}

static void print_optima(rankdrop_program *p, const rankdrop_nodes *none) {
    rankdrop_node reciprocal = rankdrop_program_power(p, rankdrop_program_parse(p, "x/4"), -1);
    rankdrop_node objective = rankdrop_program_add(p, rankdrop_program_parse(p, "x + y"), reciprocal);
    rankdrop_problem *unbounded = rankdrop_problem_from_objective(p, objective, none);
    rankdrop_strings *sides = rankdrop_strings_from_array((const char *[]){"1 <= x <= 5", "0 <= y <= 1"}, 2);
    rankdrop_problem *problem = rankdrop_problem_with_inequalities(unbounded, p, sides);
    print_optimum(unbounded, RANKDROP_SENSE_MINIMIZE);
    print_optimum(problem, RANKDROP_SENSE_MINIMIZE);
    print_optimum(problem, RANKDROP_SENSE_MAXIMIZE);
    problem = with_sign(problem, p, "x - 6", RANKDROP_SIGN_NONNEGATIVE);
    print_optimum(problem, RANKDROP_SENSE_MAXIMIZE);
    rankdrop_problem_free(problem);
    rankdrop_strings_free(sides);
    rankdrop_problem_free(unbounded);
}

static void print_wider_problems(void) {
    rankdrop_program *p = rankdrop_program_new();
    rankdrop_program_variable(p, "x");
    rankdrop_program_variable(p, "y");
    rankdrop_nodes *none = rankdrop_nodes_new();
    print_signs(p);
    print_rank(p, none);
    print_optima(p, none);
    rankdrop_nodes_free(none);
    rankdrop_program_free(p);
}

static void print_disc(const rankdrop_discs *discs, int64_t point) {
    printf("disc %d %" PRId64 " %d: %s", rankdrop_discs_is_real(discs, point),
           rankdrop_discs_multiplicity(discs, point), rankdrop_discs_is_undecided(discs, point),
           rankdrop_discs_radius(discs, point));
    const char *const *real = rankdrop_discs_center(discs, point, RANKDROP_PART_REAL);
    const char *const *imaginary = rankdrop_discs_center(discs, point, RANKDROP_PART_IMAGINARY);
    for (int64_t i = 0; i < rankdrop_discs_variable_count(discs); ++i) {
        printf(" %s %s", real[i], imaginary[i]);
        CHECK(rankdrop_discs_approximate(discs, point, RANKDROP_PART_REAL, i) == atof(real[i]));
        CHECK(rankdrop_discs_approximate(discs, point, RANKDROP_PART_IMAGINARY, i) == atof(imaginary[i]));
    }
    printf("\nvalue:");
    if (rankdrop_discs_has_value(discs, point) == 1) {
        printf(" %s %s", rankdrop_discs_value(discs, point), rankdrop_discs_value_radius(discs, point));
        CHECK(rankdrop_discs_approximate_value(discs, point) == atof(rankdrop_discs_value(discs, point)));
    }
    printf("\n");
}

// Frees `discs`, and does so before their texts are made.
static void print_discs(rankdrop_discs *discs) {
    print_list("discs", rankdrop_discs_variables(discs));
    printf("complete %d %d: %s\n", rankdrop_discs_complete(discs), rankdrop_discs_positive_dimensional(discs),
           rankdrop_discs_reason(discs));
    for (int64_t i = 0; i < rankdrop_discs_count(discs); ++i) print_disc(discs, i);
    rankdrop_text *json = rankdrop_discs_text(discs, RANKDROP_LISTING_JSON);
    rankdrop_text *csv = rankdrop_discs_text(discs, RANKDROP_LISTING_CSV);
    rankdrop_discs_free(discs);
    printf("%s%s", rankdrop_text_get(json), rankdrop_text_get(csv));
    rankdrop_text_free(csv);
    rankdrop_text_free(json);
}

static void print_complex_points(void) {
    rankdrop_problem *mixed = rankdrop_parse_problem(
        "variables: x, y\nmatrix: x*(x^2 + 2)*(x - 1)^2, x*(y - x - 1)", RANKDROP_INPUT_AUTO, NULL);
    rankdrop_result *result = rankdrop_solve(mixed, NULL);
    print_discs(rankdrop_complex_points(mixed, RANKDROP_SELECTION_ALL, 80, NULL));
    print_discs(rankdrop_complex_points_of(result, mixed, RANKDROP_SELECTION_ALL, 80, NULL));
    print_discs(rankdrop_complex_points_of(result, NULL, RANKDROP_SELECTION_REAL, 80, NULL));
    rankdrop_problem *quintic = rankdrop_parse_problem(
        "variables: x\nminimize: x^5/5 - 4x\nsubject to: x >= -5", RANKDROP_INPUT_AUTO, NULL);
    print_discs(rankdrop_complex_points(quintic, RANKDROP_SELECTION_CRITICAL, 80, NULL));
    rankdrop_problem_free(quintic);
    rankdrop_result_free(result);
    rankdrop_problem_free(mixed);
}

int main(int count, char **arguments) {
    CHECK(rankdrop_abi_version() == RANKDROP_ABI_VERSION);
    for (int i = 1; i < count; ++i) print_file(arguments[i]);
    print_built_problems();
    print_homotopies();
    print_wider_problems();
    print_complex_points();
    // Success leaves the last failure alone, so this shows that no call failed.
    CHECK(rankdrop_last_status() == RANKDROP_OK);
    return 0;
}
