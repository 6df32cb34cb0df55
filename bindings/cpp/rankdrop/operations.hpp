// Whatever can take long. The last argument of each is Options, and then it returns its value; or
// as_job(options), and then it returns a Job for that value.
#ifndef RANKDROP_OPERATIONS_HPP
#define RANKDROP_OPERATIONS_HPP

#include "discs.hpp"
#include "job.hpp"
#include "problem.hpp"

namespace rankdrop {

enum class InputFormat : std::int32_t {
    automatic = RANKDROP_INPUT_AUTO,
    json = RANKDROP_INPUT_JSON,
    text = RANKDROP_INPUT_TEXT,
    msolve = RANKDROP_INPUT_MSOLVE,
};

enum class OutputFormat : std::int32_t {
    json = RANKDROP_OUTPUT_JSON,
    maple = RANKDROP_OUTPUT_MAPLE,
    julia = RANKDROP_OUTPUT_JULIA,
    singular = RANKDROP_OUTPUT_SINGULAR,
    sage = RANKDROP_OUTPUT_SAGE,
};

// The precision of points, in bits.
inline constexpr std::int64_t default_precision = RANKDROP_DEFAULT_PRECISION;

// The Result with the isolated points of a problem, or its simple ones.
template <class Mode = Options> auto solve(const Problem &problem, const Mode &options = {}) {
    return detail::run<Result, rankdrop_solve, rankdrop_job_solve, rankdrop_job_take_result>(
        options, problem.c_handle());
}

// The Result with the isolated points of B(1, X), or its simple ones.
template <class Mode = Options> auto solve(const Homotopy &homotopy, const Mode &options = {}) {
    return detail::run<Result, rankdrop_solve_homotopy, rankdrop_job_solve_homotopy,
                       rankdrop_job_take_result>(options, homotopy.c_handle());
}

// The Bounds of a problem, without solving it.
template <class Mode = Options> auto bounds(const Problem &problem, const Mode &options = {}) {
    return detail::run<Bounds, rankdrop_compute_bounds, rankdrop_job_compute_bounds,
                       rankdrop_job_take_bounds>(options, problem.c_handle());
}

// The LocalDimension at a rational point where the polynomials vanish.
template <class Mode = Options>
auto local_dimension(const Program &program, const Entries &polynomials, const Strings &point,
                     std::int64_t bound, const Mode &options = {}) {
    auto nodes = detail::node_list(program, polynomials, "polynomial");
    return detail::run<LocalDimension, rankdrop_local_dimension, rankdrop_job_local_dimension,
                       rankdrop_job_take_multiplicity>(options, program.c_handle(), nodes.get(),
                                                       detail::string_list(point).get(), bound);
}

// Certified, disjoint RealPoints. A side around x is at most 2^-precision * max(1, |x|) wide.
template <class Mode = Options>
auto real_points(const Result &result, std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<RealPoints, rankdrop_real_points, rankdrop_job_real_points, rankdrop_job_take_points>(
        options, result.c_handle(), precision);
}

// The RealPoints that meet the problem's inequalities, by exact signs.
template <class Mode = Options>
auto feasible_points(const Problem &problem, const Result &result, std::int64_t precision = default_precision,
                     const Mode &options = {}) {
    return detail::run<RealPoints, rankdrop_feasible_points, rankdrop_job_feasible_points,
                       rankdrop_job_take_points>(options, problem.c_handle(), result.c_handle(), precision);
}

// Certified Discs around simple points; see their complete(). A radius is at most
// 2^-precision * max(1, |x|), for the point's greatest coordinate x.
template <class Mode = Options>
auto complex_points(const Problem &problem, Selection selection = Selection::all,
                    std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<Discs, rankdrop_complex_points, rankdrop_job_complex_points, rankdrop_job_take_discs>(
        options, problem.c_handle(), static_cast<std::int32_t>(selection), precision);
}

// The Discs around all points of a result, the multiple ones too. It is first verified against the problem.
template <class Mode = Options>
auto complex_points(const Problem &problem, const Result &result, Selection selection = Selection::all,
                    std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<Discs, rankdrop_complex_points_of, rankdrop_job_complex_points_of,
                       rankdrop_job_take_discs>(options, result.c_handle(), problem.c_handle(),
                                                static_cast<std::int32_t>(selection), precision);
}

// The same without a problem, so the list is never complete().
template <class Mode = Options>
auto complex_points(const Result &result, Selection selection = Selection::all,
                    std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<Discs, rankdrop_complex_points_of, rankdrop_job_complex_points_of,
                       rankdrop_job_take_discs>(options, result.c_handle(), nullptr,
                                                static_cast<std::int32_t>(selection), precision);
}

// The Optimum with the least value on the real points that meet all constraints. See its verdict.
template <class Mode = Options>
auto minimize(const Problem &problem, std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<Optimum, rankdrop_optimize, rankdrop_job_optimize, rankdrop_job_take_optimum>(
        options, problem.c_handle(), RANKDROP_SENSE_MINIMIZE, precision);
}

// The same with the greatest value.
template <class Mode = Options>
auto maximize(const Problem &problem, std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<Optimum, rankdrop_optimize, rankdrop_job_optimize, rankdrop_job_take_optimum>(
        options, problem.c_handle(), RANKDROP_SENSE_MAXIMIZE, precision);
}

// The feasible CriticalPoints by increasing value. They need not hold the global minimum, which
// minimize looks for.
template <class Mode = Options>
auto critical_points(const Problem &problem, const Result &result, std::int64_t precision = default_precision,
                     const Mode &options = {}) {
    return detail::run<CriticalPoints, rankdrop_critical_points, rankdrop_job_critical_points,
                       rankdrop_job_take_points>(options, problem.c_handle(), result.c_handle(), precision);
}

// The squarefree Polynomial whose roots are the objective's values at all points, real or not.
template <class Mode = Options>
auto critical_values(const Problem &problem, const Result &result, const Mode &options = {}) {
    return detail::run<Polynomial, rankdrop_critical_values, rankdrop_job_critical_values,
                       rankdrop_job_take_polynomial>(options, problem.c_handle(), result.c_handle());
}

// An exact Verification of a result. A wrong result is a verdict, not an exception.
template <class Mode = Options>
auto verify(const Problem &problem, const Result &result, const Mode &options = {}) {
    return detail::run<Verification, rankdrop_verify, rankdrop_job_verify, rankdrop_job_take_verification>(
        options, problem.c_handle(), result.c_handle());
}

// The Problem that a text states.
template <class Mode = Options>
auto parse_problem(const std::string &text, InputFormat format = InputFormat::automatic,
                   const Mode &options = {}) {
    return detail::run<Problem, rankdrop_parse_problem, rankdrop_job_parse_problem,
                       rankdrop_job_take_problem>(options, detail::c_string(text),
                                                  static_cast<std::int32_t>(format));
}

// The Problem that a file states.
template <class Mode = Options>
auto read_problem(const std::string &path, InputFormat format = InputFormat::automatic,
                  const Mode &options = {}) {
    return detail::run<Problem, rankdrop_read_problem, rankdrop_job_read_problem, rankdrop_job_take_problem>(
        options, detail::c_string(path), static_cast<std::int32_t>(format));
}

// Like parse_problem, for a set of any dimension.
template <class Mode = Options>
auto parse_set(const std::string &text, InputFormat format = InputFormat::automatic,
               const Mode &options = {}) {
    return detail::run<Problem, rankdrop_parse_set, rankdrop_job_parse_set, rankdrop_job_take_problem>(
        options, detail::c_string(text), static_cast<std::int32_t>(format));
}

// Like read_problem, for a set of any dimension.
template <class Mode = Options>
auto read_set(const std::string &path, InputFormat format = InputFormat::automatic,
              const Mode &options = {}) {
    return detail::run<Problem, rankdrop_read_set, rankdrop_job_read_set, rankdrop_job_take_problem>(
        options, detail::c_string(path), static_cast<std::int32_t>(format));
}

// A Result from the JSON that export_result gave.
template <class Mode = Options> auto parse_result(const std::string &text, const Mode &options = {}) {
    return detail::run<Result, rankdrop_parse_result, rankdrop_job_parse_result, rankdrop_job_take_result>(
        options, detail::c_string(text));
}

// A Result from a file that it was saved in.
template <class Mode = Options> auto read_result(const std::string &path, const Mode &options = {}) {
    return detail::run<Result, rankdrop_read_result, rankdrop_job_read_result, rankdrop_job_take_result>(
        options, detail::c_string(path));
}

// How a result is exported, and what is written with it: Export(format).with(points).
class Export {
public:
    Export(OutputFormat format = OutputFormat::json, Form form = Form::integer)
        : format_(format), form_(form) {}

    template <class Point> Export &with(const PointList<Point> &points) {
        auto copy = std::make_shared<PointList<Point>>(points);
        points_ = std::shared_ptr<const rankdrop_points>(copy, copy->c_handle());
        return *this;
    }

    Export &with(const Polynomial &critical_values) {
        values_ = critical_values;
        return *this;
    }

    template <class Mode> auto run(const Result &result, const Mode &options) const {
        return detail::run<Text, rankdrop_export_result, rankdrop_job_export_result, rankdrop_job_take_text>(
            options, result.c_handle(), static_cast<std::int32_t>(format_), static_cast<std::int32_t>(form_),
            points_.get(), values_ ? values_->c_handle() : nullptr);
    }

private:
    OutputFormat format_;
    Form form_;
    std::shared_ptr<const rankdrop_points> points_;
    std::optional<Polynomial> values_;
};

// A result as Text. To save one: export_result(result).write(path).
template <class Mode = Options>
auto export_result(const Result &result, const Export &how = {}, const Mode &options = {}) {
    return how.run(result, options);
}

// A picture of points as SVG Text. `axes` has two variables, or one for its complex plane.
template <class Point, class Mode = Options>
auto plot(const PointList<Point> &points, const Problem &problem, const std::string &axes = "",
          const Mode &options = {}) {
    return detail::run<Text, rankdrop_plot_points, rankdrop_job_plot_points, rankdrop_job_take_text>(
        options, points.c_handle(), problem.c_handle(), detail::c_string(axes));
}

template <class Mode = Options>
auto plot(const Discs &discs, const Problem &problem, const std::string &axes = "",
          const Mode &options = {}) {
    return detail::run<Text, rankdrop_plot_discs, rankdrop_job_plot_discs, rankdrop_job_take_text>(
        options, discs.c_handle(), problem.c_handle(), detail::c_string(axes));
}

} // namespace rankdrop

#endif
