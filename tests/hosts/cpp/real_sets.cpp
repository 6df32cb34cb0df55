// Samples of real sets, and objectives on them.
#include "../c/check.h"

#include <rankdrop.hpp>

using namespace rankdrop;

static void samples() {
    Program program;
    auto [x, y] = program.variables("x", "y");
    Problem plane = Problem::set_from_equations(program);
    CHECK(sample(plane.with_inequalities(program, {x * x + y * y < 2 * x * y})).empty());
    Problem disc = plane.with_inequalities(program, {x * x + y * y < 1});
    Samples inside = sample(disc, Sampling::any, default_precision, as_job()).take();
    CHECK(inside.size() == 1 && inside[0].coordinates[0].low == inside[0].coordinates[0].high);
    CHECK(plot(inside, disc).str().find(">sample<") != std::string::npos);

    Samples roots = sample(parse_set("x^2 = 2, x > 0"), Sampling::each_component, 4).refined(64);
    auto [result, position] = roots.exact(0);
    CHECK(roots.certainty() != Certainty::unproved && position == 1 && result.point_count() == 2);
    CHECK(roots[0].coordinates[0].approximate == std::sqrt(2.0));
}

static void objectives() {
    Program program;
    auto [a, b, c] = program.variables("a", "b", "c");
    Problem cone = Problem::set_from_rank(program, {{a, b}, {b, c}}, 1);
    Problem nearest = cone.with_objective(program, "(a - 3)^2 + 2b^2 + (c - 1)^2");
    CHECK(minimize(nearest).value->low == "1" && solve(nearest).certainty() != Certainty::unproved);
    Optimum limit = minimize(parse_problem("minimize: 2 + 1/x^2"));
    CHECK(limit.verdict == Optimality::infimum && limit.value->high == "2" && limit.points.empty());
}

static void regions() {
    Regions line =
        classify(parse_problem("parameters: a\nequations: x^2 = a - 3"), default_precision, as_job()).take();
    CHECK(line.parameters() == Strings{"a"} && line.boundary() == Strings{"a-3"} && line.size() == 2);
    CHECK(line[0].real == 0 && !line[0].low && line[0].high->low == "3" && line[1].real == 2 &&
          !line[1].high);
    Regions plane = classify(parse_problem("parameters: p, q\nequations: x^3 + p*x + q"));
    CHECK(plane[0].sample.size() == 2 && plot(plane).str().find(">3 real points<") != std::string::npos);
}

int main() {
    regions();
    samples();
    objectives();
}
