// What the operations return. Nothing here changes once it is made.
#ifndef RANKDROP_RESULT_HPP
#define RANKDROP_RESULT_HPP

#include "error.hpp"

#include <optional>
#include <tuple>
#include <utility>

namespace rankdrop {

enum class Method : std::int32_t {
    automatic = RANKDROP_METHOD_AUTO,
    homotopy = RANKDROP_METHOD_HOMOTOPY,
    groebner = RANKDROP_METHOD_GROEBNER,
};

enum class Start : std::int32_t {
    automatic = RANKDROP_START_AUTO,
    column = RANKDROP_START_COLUMN,
    row = RANKDROP_START_ROW,
    staircase = RANKDROP_START_STAIRCASE,
};

enum class Points : std::int32_t { isolated = RANKDROP_POINTS_ISOLATED, simple = RANKDROP_POINTS_SIMPLE };

enum class Form : std::int32_t { integer = RANKDROP_FORM_INTEGER, monic = RANKDROP_FORM_MONIC };

enum class Completeness : std::int32_t {
    bound_attained = RANKDROP_COMPLETENESS_BOUND_ATTAINED,
    confirmed = RANKDROP_COMPLETENESS_CONFIRMED,
    conditional = RANKDROP_COMPLETENESS_CONDITIONAL,
};

// How sure it is that an answer misses nothing.
enum class Certainty : std::int32_t {
    unproved = RANKDROP_CERTAINTY_UNPROVED,
    probable = RANKDROP_CERTAINTY_PROBABLE,
    proved = RANKDROP_CERTAINTY_PROVED,
};

enum class Verdict : std::int32_t {
    refuted = RANKDROP_VERDICT_REFUTED,
    solutions = RANKDROP_VERDICT_SOLUTIONS,
    complete = RANKDROP_VERDICT_COMPLETE,
    probable = RANKDROP_VERDICT_PROBABLE,
};

enum class Optimality : std::int32_t {
    unproved = RANKDROP_OPTIMALITY_UNPROVED,
    global = RANKDROP_OPTIMALITY_GLOBAL,
    infeasible = RANKDROP_OPTIMALITY_INFEASIBLE,
    infimum = RANKDROP_OPTIMALITY_INFIMUM,
    unbounded = RANKDROP_OPTIMALITY_UNBOUNDED,
};

// The factor of w whose roots give the points of one multiplicity.
struct Factor {
    std::size_t multiplicity;
    Strings w;
};

// How the solve went. This depends on the options and the seed, and is not saved.
struct Diagnostics {
    Start start; // automatic if no branch was followed
    std::size_t branches;
    std::size_t diverged;
    std::size_t on_components; // branches that ended on a positive-dimensional component
    bool underdetermined;      // degrees alone show that no solution is isolated
    std::size_t retries = 0;   // work repeated after a bad prime or an unlucky random choice
    std::size_t fallbacks = 0; // times that a slower path took over from a fast one

    Method method = Method::automatic; // automatic if none was used
    bool positive_dimensional = false; // such a component exists; the homotopy can miss one
    std::string reason = {};           // for the reader: why that method was used
    bool overdetermined = false;       // there are more conditions than variables

    // A structured binding names the first five members, however many follow them.
    template <std::size_t I> auto get() const {
        return std::get<I>(std::tie(start, branches, diverged, on_components, underdetermined));
    }
};

// The points x_i = v_i(t) / w'(t) at the roots t of w, where t is the value of the linear form.
class Result {
public:
    explicit Result(rankdrop_result *handle) : handle_(detail::own(handle, rankdrop_result_free)) {}

    // The caller's own points, as the start of a Homotopy. Each v has deg w coefficients.
    static Result from_parametrization(const Strings &variables, const Strings &linear_form, const Strings &w,
                                       const std::vector<Strings> &v) {
        Strings flat;
        for (const Strings &numerator : v) {
            if (numerator.size() + 1 != w.size())
                throw Error(Status::input, "each v needs one coefficient fewer than w");
            flat.insert(flat.end(), numerator.begin(), numerator.end());
        }
        using detail::string_list;
        return Result(rankdrop_result_from_parametrization(string_list(variables).get(),
                                                           string_list(linear_form).get(),
                                                           string_list(w).get(), string_list(flat).get()));
    }

    Strings variables() const { return detail::strings(rankdrop_result_variables(c_handle())); }
    std::size_t point_count() const { return detail::count(rankdrop_result_point_count(c_handle())); }
    Points point_kind() const {
        return static_cast<Points>(detail::integer(rankdrop_result_point_kind(c_handle())));
    }
    std::int64_t characteristic() const {
        return detail::integer(rankdrop_result_characteristic(c_handle()));
    }
    Strings linear_form() const { return detail::strings(rankdrop_result_linear_form(c_handle())); }

    Strings w(Form form = Form::integer) const {
        return detail::strings(rankdrop_result_w(c_handle(), static_cast<std::int32_t>(form)));
    }

    // One polynomial per variable.
    std::vector<Strings> v(Form form = Form::integer) const {
        std::vector<Strings> numerators;
        for (std::int64_t i = 0, n = detail::integer(rankdrop_result_variable_count(c_handle())); i < n;
             ++i) {
            numerators.push_back(
                detail::strings(rankdrop_result_v(c_handle(), static_cast<std::int32_t>(form), i)));
        }
        return numerators;
    }

    // By increasing multiplicity.
    std::vector<Factor> multiplicities() const {
        std::vector<Factor> factors;
        for (std::int64_t i = 0, n = detail::integer(rankdrop_result_factor_count(c_handle())); i < n; ++i) {
            factors.push_back({detail::count(rankdrop_result_factor_multiplicity(c_handle(), i)),
                               detail::strings(rankdrop_result_factor(c_handle(), i))});
        }
        return factors;
    }

    Completeness completeness() const {
        return static_cast<Completeness>(detail::integer(rankdrop_result_completeness(c_handle())));
    }

    Certainty certainty() const {
        return static_cast<Certainty>(detail::integer(rankdrop_result_certainty(c_handle())));
    }

    Diagnostics diagnostics() const {
        auto get = [this](std::int32_t which) {
            return detail::count(rankdrop_result_diagnostic(c_handle(), which));
        };
        return {static_cast<Start>(get(RANKDROP_DIAGNOSTIC_START)),
                get(RANKDROP_DIAGNOSTIC_BRANCHES),
                get(RANKDROP_DIAGNOSTIC_DIVERGED),
                get(RANKDROP_DIAGNOSTIC_ON_COMPONENTS),
                get(RANKDROP_DIAGNOSTIC_UNDERDETERMINED) != 0,
                get(RANKDROP_DIAGNOSTIC_RETRIES),
                get(RANKDROP_DIAGNOSTIC_FALLBACKS),
                static_cast<Method>(get(RANKDROP_DIAGNOSTIC_METHOD)),
                get(RANKDROP_DIAGNOSTIC_POSITIVE_DIMENSIONAL) != 0,
                detail::string(rankdrop_result_method_reason(c_handle())),
                get(RANKDROP_DIAGNOSTIC_OVERDETERMINED) != 0};
    }

    const rankdrop_result *c_handle() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<rankdrop_result> handle_;
};

// Bounds on the isolated points, counted with multiplicity, and on the homotopy curves' degrees.
struct Bounds {
    std::string column, row, column_curve, row_curve, least;

    explicit Bounds(rankdrop_bounds *handle) {
        auto bounds = detail::own(handle, rankdrop_bounds_free);
        auto get = [&](std::int32_t which) {
            return detail::string(rankdrop_bounds_get(bounds.get(), which));
        };
        column = get(RANKDROP_BOUND_COLUMN);
        row = get(RANKDROP_BOUND_ROW);
        column_curve = get(RANKDROP_BOUND_COLUMN_CURVE);
        row_curve = get(RANKDROP_BOUND_ROW_CURVE);
        least = get(RANKDROP_BOUND_LEAST);
    }
};

// A closed interval with rational ends. If they are equal, the number is exact.
struct Interval {
    std::string low, high;
    double approximate; // the double nearest to its middle
};

namespace detail {

inline std::vector<Interval> sides(const rankdrop_points *points, std::int64_t point) {
    Strings low = strings(rankdrop_points_corner(points, point, RANKDROP_END_LOW));
    Strings high = strings(rankdrop_points_corner(points, point, RANKDROP_END_HIGH));
    std::vector<Interval> box;
    for (std::size_t i = 0; i < low.size(); ++i) {
        double middle = real(rankdrop_points_approximate(points, point, static_cast<std::int64_t>(i)));
        box.push_back({low[i], high[i], middle});
    }
    return box;
}

inline Interval value(const rankdrop_points *points, std::int64_t point) {
    return {string(rankdrop_points_value(points, point, RANKDROP_END_LOW)),
            string(rankdrop_points_value(points, point, RANKDROP_END_HIGH)),
            real(rankdrop_points_approximate_value(points, point))};
}

} // namespace detail

// A box that holds exactly one real point.
struct RealPoint {
    std::vector<Interval> coordinates;
    std::size_t multiplicity;

    RealPoint(const rankdrop_points *points, std::int64_t point)
        : coordinates(detail::sides(points, point)),
          multiplicity(detail::count(rankdrop_points_multiplicity(points, point))) {}
};

// A real point with the objective's value there.
struct CriticalPoint : RealPoint {
    Interval value;
    std::size_t level; // how many distinct values in the list are smaller

    CriticalPoint(const rankdrop_points *points, std::int64_t point)
        : RealPoint(points, point), value(detail::value(points, point)),
          level(detail::count(rankdrop_points_level(points, point))) {}
};

// The best value of an objective that was found, and where it is taken.
struct Optimum {
    Optimality verdict;
    std::string reason;                        // the grounds of the verdict, or what is missing for a proof
    std::optional<Interval> value;             // attained or not; empty if infeasible or unbounded
    std::vector<std::vector<Interval>> points; // each with a side per variable
    Certainty certainty;

    explicit Optimum(rankdrop_optimum *handle) {
        auto optimum = detail::own(handle, rankdrop_optimum_free);
        verdict = static_cast<Optimality>(detail::integer(rankdrop_optimum_verdict(handle)));
        reason = detail::string(rankdrop_optimum_reason(handle));
        auto best = detail::own(rankdrop_optimum_points(handle), rankdrop_points_free);
        for (std::int64_t i = 0, n = detail::integer(rankdrop_points_count(best.get())); i < n; ++i)
            points.push_back(detail::sides(best.get(), i));
        if (detail::integer(rankdrop_optimum_has_value(handle)) != 0) {
            value = {detail::string(rankdrop_optimum_value(handle, RANKDROP_END_LOW)),
                     detail::string(rankdrop_optimum_value(handle, RANKDROP_END_HIGH)),
                     detail::real(rankdrop_optimum_approximate_value(handle))};
        }
        certainty = static_cast<Certainty>(detail::integer(rankdrop_optimum_certainty(handle)));
    }

    // A structured binding names the first four members.
    template <std::size_t I> auto get() const {
        return std::get<I>(std::tie(verdict, reason, value, points));
    }
};

// A read-only list of real or critical points.
template <class Point> class PointList {
public:
    explicit PointList(rankdrop_points *handle) : handle_(detail::own(handle, rankdrop_points_free)) {
        for (std::int64_t i = 0, n = detail::integer(rankdrop_points_count(handle)); i < n; ++i)
            points_.emplace_back(handle, i);
    }

    auto begin() const noexcept { return points_.begin(); }
    auto end() const noexcept { return points_.end(); }
    std::size_t size() const noexcept { return points_.size(); }
    bool empty() const noexcept { return points_.empty(); }
    const Point &operator[](std::size_t index) const { return points_.at(index); }

    const rankdrop_points *c_handle() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<rankdrop_points> handle_;
    std::vector<Point> points_;
};

using RealPoints = PointList<RealPoint>;
using CriticalPoints = PointList<CriticalPoint>;

// A univariate polynomial with integer coefficients.
class Polynomial {
public:
    explicit Polynomial(rankdrop_polynomial *handle)
        : handle_(detail::own(handle, rankdrop_polynomial_free)) {}

    std::size_t degree() const { return detail::count(rankdrop_polynomial_degree(c_handle())); }
    Strings coefficients() const { return detail::strings(rankdrop_polynomial_coefficients(c_handle())); }

    const rankdrop_polynomial *c_handle() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<rankdrop_polynomial> handle_;
};

// The answer of the local dimension test.
struct LocalDimension {
    // Empty if the point is not isolated, or its multiplicity is above the bound.
    std::optional<std::size_t> multiplicity;

    explicit LocalDimension(std::int64_t answer) {
        if (detail::count(answer) > 0) multiplicity = detail::count(answer);
    }
};

struct Verification {
    Verdict verdict;
    std::string reason; // what is wrong, or what was proved and why not more

    explicit Verification(rankdrop_verification *handle) {
        auto verification = detail::own(handle, rankdrop_verification_free);
        verdict = static_cast<Verdict>(detail::integer(rankdrop_verification_verdict(handle)));
        reason = detail::string(rankdrop_verification_reason(handle));
    }
};

// An exported result, or a listing of discs.
class Text {
public:
    explicit Text(rankdrop_text *handle) : handle_(detail::own(handle, rankdrop_text_free)) {}

    std::string str() const { return detail::string(rankdrop_text_get(handle_.get())); }
    // An old file is replaced only once the new one is complete.
    void write(const std::string &path) const {
        detail::check(rankdrop_text_write(handle_.get(), detail::c_string(path)));
    }

private:
    std::shared_ptr<rankdrop_text> handle_;
};

} // namespace rankdrop

namespace std {

template <> struct tuple_size<rankdrop::Diagnostics> : integral_constant<size_t, 5> {};

template <size_t I> struct tuple_element<I, rankdrop::Diagnostics> {
    using type = decltype(declval<rankdrop::Diagnostics>().get<I>());
};

template <> struct tuple_size<rankdrop::Optimum> : integral_constant<size_t, 4> {};

template <size_t I> struct tuple_element<I, rankdrop::Optimum> {
    using type = decltype(declval<rankdrop::Optimum>().get<I>());
};

} // namespace std

#endif
