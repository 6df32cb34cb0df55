// What the C++ binding adds to C: exceptions, lifetimes, operators and typed jobs.
#include <rankdrop.hpp>

#include "../c/check.h"

#include <functional>

using namespace rankdrop;
using namespace std::chrono_literals;

#define THROWS(expression, status, cause) CHECK(throws([&] { (void)(expression); }, status, cause))

static bool throws(const std::function<void()> &action, Status status, const std::string &cause) {
    try {
        action();
    } catch (const Error &error) {
        return error.status() == status && std::string(error.what()).find(cause) != std::string::npos;
    }
    return false;
}

static_assert(std::is_invocable_v<std::multiplies<>, Node, unsigned long>);
static_assert(!std::is_invocable_v<std::multiplies<>, Node, double>, "a double must not be truncated");
static_assert(!std::is_constructible_v<Entry, double>);
static_assert(!std::is_invocable_v<std::equal_to<>, Node, int>, "a comparison is no equation");
static_assert(!std::is_invocable_v<std::equal_to<>, Node, Node>);
static_assert(!std::is_constructible_v<Entry, bool> && !std::is_invocable_v<std::plus<>, Node, bool>);
static_assert(!std::is_constructible_v<bool, Inequality> && !std::is_constructible_v<Entry, Inequality>);
static_assert(!std::is_invocable_v<std::less_equal<>, Inequality, int>, "a chain must not compile");
static_assert(!std::is_invocable_v<std::less<>, Node, double>);

static void exceptions() {
    Program program;
    Node x = program.variable("x"), y = program.variable("y"), foreign = Program().variable("x");
    THROWS(x + foreign, Status::input, "another program");
    THROWS(1 / (x * (y + 1) - x * y - x), Status::input, "identically zero");
    THROWS(pow(x - x, -1), Status::input, "division by zero");
    THROWS(pow(x, ~0ULL), Status::limit, "exponent");
    THROWS(program.define("x", y), Status::input, "is a variable");
    THROWS(Problem::from_rank(program, {{x, y}}, 1), Status::input, "rank 1 is out of range");
    Problem origin = Problem::from_equations(program, {x, y});
    THROWS(origin.with_inequalities(program, {x < 1, "x + y"}), Status::input, "an inequality needs");
    THROWS(origin.with_inequalities(program, {foreign < 1}), Status::input, "another program");
    THROWS(minimize(origin), Status::input, "needs an objective");
    THROWS(pow(x, 1000000000), Status::limit, "exponent");
    THROWS(program.parse(std::string("x\0 + 1", 6)), Status::input, "NUL");
    THROWS(program.polynomial({{1, 0}, {1}}, {"1", "1"}), Status::input, "differ in length");
    THROWS(Problem::from_matrix(program, {{x, "y +"}}), Status::input, "matrix row 1, entry 2: column 4");
    THROWS(Problem::from_matrix(program, {{x, y}, {0}}), Status::input, "ragged");
    THROWS(Problem::from_matrix(program, {}), Status::input, "empty");
    THROWS(Problem::from_matrix(program, {{x}}), Status::input, "needs 1 variable");
    THROWS(Problem::from_objective(program, x, {foreign}), Status::input, "equation 1");
    THROWS(solve(Problem::from_matrix(program, {{"x", "y"}}), Options().threads(-1)), Status::input,
           "threads");
    THROWS(Result::from_parametrization({"x"}, {"1"}, {"-1", "0", "1"}, {{"2"}}), Status::input, "each v");
}

static void nodes_keep_their_program() {
    Node x = Program().variable("x");
    Node f = +x;
    f *= 18446744073709551615ULL;
    f /= -5;
    f += x;
    f -= 2 - x;
    Result result = solve(Problem::from_matrix(x.program(), {{f}}));
    CHECK(result.w() == Strings({"2", "3689348814741910321"}));
}

static void variables_in_another_order() {
    auto [x, y] = Program().variables("x", "y");
    auto [v, u] = Program().variables("y", "x");
    const Program &swapped = u.program();
    CHECK(swapped.copy(-pow(x, 3) * y + (x - 2)).c_node() == (-pow(u, 3) * v + (u - 2)).c_node());
    CHECK(swapped.copy(u * v).c_node() == (u * v).c_node());
    THROWS(Program().copy(y), Status::input, "\"y\", which is not among the variables");
}

static void discs_keep_their_list() {
    Problem problem = parse_problem("variables: x, y\nequations: x^2 + 4, y - x - 1");
    Disc disc = complex_points(problem)[1];
    CHECK(disc.approximate() == std::vector<std::complex<double>>({{0, 2}, {1, 2}}) && !disc.value());
    THROWS(complex_points(problem, Selection::critical), Status::input, "objective");
}

static void every_operation_is_a_job_too() {
    Problem problem = parse_problem("variables: x\nminimize: x^3 - 3x", InputFormat::text, as_job()).take();
    CHECK(problem.variables() == Strings{"x"} && bounds(problem, as_job()).take().least == "2");
    Result result = solve(problem, as_job(Options().threads(1).method(Method::homotopy))).take();
    auto [start, branches, diverged, on_components, underdetermined] = result.diagnostics();
    CHECK(start != Start::automatic && branches == 2 && diverged + on_components == 0 && !underdetermined);
    CHECK(real_points(result, default_precision, as_job()).take().size() == 2);
    CriticalPoint least = critical_points(problem, result, default_precision, as_job()).take()[0];
    CHECK(least.coordinates[0].approximate == 1 && least.value.low == "-2" && least.value.approximate == -2);
    CHECK(feasible_points(problem, result, default_precision, as_job()).take().size() == 2);
    auto [verdict, reason, value, points] = minimize(problem, default_precision, as_job()).take();
    CHECK(verdict == Optimality::unbounded && !reason.empty() && !value && points.empty());
    Disc lowest = complex_points(problem, Selection::critical, default_precision, as_job()).take()[0];
    CHECK(lowest.approximate()[0] == 1.0 && lowest.value()->approximate == -2);
    CHECK(complex_points(problem, result, Selection::all, default_precision, as_job()).take().complete());
    CHECK(!complex_points(result, Selection::all, default_precision, as_job()).take().complete());
    CHECK(plot(critical_points(problem, result), problem).str().find("least critical") != std::string::npos);
    CHECK(plot(complex_points(result), problem, "x", as_job()).take().str().find("Im x") !=
          std::string::npos);
    Polynomial values = critical_values(problem, result, as_job()).take();
    CHECK(values.degree() == 2 && values.coefficients() == Strings({"-4", "0", "1"}));
    Result loaded = parse_result(export_result(result, {}, as_job()).take().str(), as_job()).take();
    CHECK(verify(problem, loaded, as_job()).take().verdict == Verdict::complete);

    auto [x, t] = Program().variables("x", "T");
    CHECK(solve(Homotopy(t, {x * x - 1 - t}, result), as_job()).take().w() == Strings({"-2", "0", "1"}));
    CHECK(!local_dimension(x.program(), {x * t}, {"0", "1/2"}, 5, as_job()).take().multiplicity);
}

static void stopping(const std::string &slow_path) {
    Problem slow = read_problem(slow_path);
    THROWS(solve(slow, Options().time_limit(10ms)), Status::limit, "time limit");
    THROWS(solve(slow, Options().memory_limit(1 << 20)), Status::limit, "memory limit");
    Job<Result> job = solve(slow, as_job());
    CHECK(!job.wait_for(20ms) && !job.stage().empty() && job.fraction() <= 1);
    job.cancel();
    CHECK(job.wait_for(std::chrono::hours::max()));
    THROWS(job.take(), Status::cancelled, "cancelled");
    // This one is dropped while it runs.
    CHECK(!solve(slow, as_job()).wait_for(-1s));
}

int main(int count, char **arguments) {
    CHECK(count == 2 && version() == rankdrop_version());
    exceptions();
    nodes_keep_their_program();
    variables_in_another_order();
    discs_keep_their_list();
    every_operation_is_a_job_too();
    stopping(arguments[1]);
}
