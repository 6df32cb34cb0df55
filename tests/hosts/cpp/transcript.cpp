// Prints what tests/hosts/transcript.rs prints.
#include <rankdrop.hpp>

#include <iostream>
#include <map>

using namespace rankdrop;

static void print_list(const std::string &label, const Strings &items) {
    std::cout << label << ":";
    for (const std::string &item : items) std::cout << " " << item;
    std::cout << "\n";
}

static void print_result(const Result &result) {
    static const std::map<Completeness, std::string> names = {
        {Completeness::bound_attained, "bound-attained"},
        {Completeness::confirmed, "confirmed"},
        {Completeness::conditional, "conditional"}};
    static const std::map<Method, std::string> methods = {
        {Method::automatic, "auto"}, {Method::homotopy, "homotopy"}, {Method::groebner, "groebner"}};
    print_list("variables", result.variables());
    std::cout << "characteristic: " << result.characteristic() << "\n";
    std::cout << "simple: " << (result.point_kind() == Points::simple) << "\n";
    print_list("linear form", result.linear_form());
    print_list("w", result.w());
    for (const Strings &v : result.v()) print_list("v", v);
    print_list("monic w", result.w(Form::monic));
    for (const Strings &v : result.v(Form::monic)) print_list("monic v", v);
    for (const auto &[multiplicity, w] : result.multiplicities())
        print_list("multiplicity " + std::to_string(multiplicity), w);
    print_list("completeness", {names.at(result.completeness())});
    Diagnostics ends = result.diagnostics();
    print_list("method", {methods.at(ends.method), ends.reason});
    std::cout << "positive-dimensional: " << ends.positive_dimensional << "\n";
    std::cout << "overdetermined: " << ends.overdetermined << "\n";
    std::cout << "branches: " << ends.branches << " " << ends.diverged << " " << ends.on_components << "\n";
    std::cout << "retries and fallbacks: " << ends.retries << " " << ends.fallbacks << "\n";
}

static void print_sides(const std::string &label, const std::vector<Interval> &sides) {
    std::cout << label << ":";
    for (const Interval &side : sides) std::cout << " " << side.low << " " << side.high;
    std::cout << "\n";
}

static void print_point(const std::string &label, const RealPoint &point) {
    print_sides(label + " " + std::to_string(point.multiplicity), point.coordinates);
}

static void print_optimum(const Optimum &optimum) {
    static const std::map<Optimality, std::string> verdicts = {{Optimality::infimum, "infimum"},
                                                               {Optimality::unbounded, "unbounded"},
                                                               {Optimality::global, "global"},
                                                               {Optimality::infeasible, "infeasible"}};
    print_list("optimum", {verdicts.at(optimum.verdict), optimum.reason});
    print_list("best", optimum.value ? Strings{optimum.value->low, optimum.value->high} : Strings{});
    for (const auto &sides : optimum.points) print_sides("at", sides);
}

static void print_file(const std::string &path) {
    static const std::map<Verdict, std::string> verdicts = {
        {Verdict::refuted, "refuted"}, {Verdict::solutions, "solutions"}, {Verdict::complete, "complete"}};
    Problem problem = read_problem(path);
    Bounds found = bounds(problem);
    print_list("bounds", {found.column, found.row, found.column_curve, found.row_curve, found.least});
    Result result = solve(problem);
    print_result(result);
    print_result(solve(problem, Options().method(Method::homotopy)));
    export_result(result).write("saved.json");
    print_list("verdict", {verdicts.at(verify(problem, read_result("saved.json")).verdict)});
    if (problem.characteristic() == 0) {
        for (const RealPoint &point : real_points(result, 80)) print_point("real", point);
        for (const RealPoint &point : feasible_points(problem, result, 80)) print_point("feasible", point);
    }
    if (!problem.has_objective()) return;
    print_optimum(minimize(problem, 80));
    CriticalPoints points = critical_points(problem, result, 80);
    for (const CriticalPoint &point : points) {
        print_point("critical", point);
        print_list("level " + std::to_string(point.level), {point.value.low, point.value.high});
    }
    Polynomial values = critical_values(problem, result);
    print_list("values", values.coefficients());
    std::cout
        << export_result(result, Export(OutputFormat::sage, Form::monic).with(points).with(values)).str();
}

static void print_built_problems() {
    Program program;
    auto [x, y] = program.variables("x", "y");
    Problem matrix =
        Problem::from_matrix(program, {{x * x + y - 3, x + pow(y, 2) / 8 - program.constant("3/2")}});
    print_result(solve(matrix, Options().method(Method::groebner)));
    print_result(solve(
        matrix, Options().seed(7).threads(2).start(Start::row).points(Points::simple).characteristic(65521)));

    Node parabola = program.polynomial({{2, 0}, {0, 1}, {0, 0}}, {"1", "1", "-3"});
    print_result(solve(Problem::from_objective(program, -derivative(x * x * y / 2, x), {parabola})));

    auto test = [&](std::int64_t bound) {
        return local_dimension(program, {"x^2", "y^3"}, {"0", "0"}, bound).multiplicity.value_or(0);
    };
    std::cout << "local dimension: " << test(6) << " " << test(5) << "\n";
}

static void print_homotopies() {
    auto [t, x] = Program().variables("T", "x");
    Result start = Result::from_parametrization({"x"}, {"1"}, {"-1", "0", "1"}, {{"2", "0"}});
    Result first = solve(Homotopy(t, {x * x - 1 - t}, start));
    print_result(first);
    print_result(solve(Homotopy(t, {"x^2 - 2 - T*x"}, first, 2)));
}

static void print_wider_problems() {
    Program program;
    auto [x, y] = program.variables("x", "y");
    program.define("radius", x * x + y * y);
    Problem problem = Problem::from_equations(program, {"radius = 5", y - 2 / x})
                          .with_nonzero(program, {x + 1})
                          .with_inequalities(program, {x > -2, x <= 1});
    Result result = solve(problem);
    print_result(result);
    for (const RealPoint &point : feasible_points(problem, result, 80)) print_point("feasible", point);

    print_result(solve(Problem::from_rank(program, {{1, x, y}, {x, 4, 6}, {y, 6, 9}}, 1)));

    Problem unbounded = Problem::from_objective(program, x + 4 * pow(x, -1) + y);
    Problem in_box = unbounded.with_inequalities(program, {"1 <= x <= 5", 0 <= y, 1 >= y});
    print_optimum(minimize(unbounded, 80));
    print_optimum(minimize(in_box, 80));
    print_optimum(maximize(in_box, 80));
    print_optimum(maximize(in_box.with_inequalities(program, {x >= 6}), 80));
}

static void print_discs(const Discs &discs) {
    print_list("discs", discs.variables());
    std::cout << "complete " << discs.complete() << " " << discs.positive_dimensional() << ": "
              << discs.reason() << "\n";
    for (const Disc &disc : discs) {
        std::cout << "disc " << disc.is_real() << " " << disc.multiplicity() << " " << disc.is_undecided()
                  << ": " << disc.radius();
        for (const auto &[real, imag] : disc.center()) std::cout << " " << real << " " << imag;
        std::cout << "\n";
        auto value = disc.value();
        print_list("value", value ? Strings{value->center, value->radius} : Strings{});
    }
    std::cout << discs.json().str() << discs.csv().str();
}

static void print_complex_points() {
    Problem mixed = parse_problem("variables: x, y\nmatrix: x*(x^2 + 2)*(x - 1)^2, x*(y - x - 1)");
    Result result = solve(mixed);
    print_discs(complex_points(mixed, Selection::all, 80));
    print_discs(complex_points(mixed, result, Selection::all, 80));
    print_discs(complex_points(result, Selection::real, 80));
    Problem quintic = parse_problem("variables: x\nminimize: x^5/5 - 4x\nsubject to: x >= -5");
    print_discs(complex_points(quintic, Selection::critical, 80));
}

int main(int count, char **arguments) {
    for (int i = 1; i < count; ++i) print_file(arguments[i]);
    print_built_problems();
    print_homotopies();
    print_wider_problems();
    print_complex_points();
}
