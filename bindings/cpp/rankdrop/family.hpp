// Problems with parameters, roots, I and angles, and their generic solutions.
#ifndef RANKDROP_FAMILY_HPP
#define RANKDROP_FAMILY_HPP

#include "operations.hpp"

namespace rankdrop {

// Declares a name that stands for a generic number.
inline Node parameter(const Program &program, const std::string &name) {
    return {program, rankdrop_program_parameter(program.c_handle(), detail::c_string(name))};
}

// The principal root. An odd root of a negative rational number is real.
inline Node root(const Node &a, std::int64_t degree) {
    return {a.program(), rankdrop_program_root(a.program().c_handle(), a.c_node(), degree)};
}

namespace detail {

inline Node call(const char *function, const Node &a) {
    return {a.program(), rankdrop_program_call(a.program().c_handle(), a.c_node(), function)};
}

} // namespace detail

// An angle is an integer combination of variables. Logarithms are for an objective that is a sum of them.
inline Node sqrt(const Node &a) { return detail::call("sqrt", a); }
inline Node cbrt(const Node &a) { return detail::call("cbrt", a); }
inline Node abs(const Node &a) { return detail::call("abs", a); }
inline Node sin(const Node &a) { return detail::call("sin", a); }
inline Node cos(const Node &a) { return detail::call("cos", a); }
inline Node tan(const Node &a) { return detail::call("tan", a); }
inline Node log(const Node &a) { return detail::call("log", a); }

// Whether it has parameters or constants such as sqrt(2), and so is for solve_family.
inline bool is_family(const Problem &problem) {
    return detail::flag(rankdrop_problem_is_family(problem.c_handle()));
}

// The problem with values of some or all parameters, as in "a=1,b=2/3".
inline Problem member(const Problem &problem, const std::string &values) {
    return Problem(rankdrop_problem_member(problem.c_handle(), detail::c_string(values)));
}

// How a polynomial is written: as "3*a^2-b", or as rankdrop_family_postfix describes.
enum class Notation { text, postfix };

// The points x[i] = v[i](t) / w'(t) at the roots t of w, for all but exceptional values of the parameters.
// Each coefficient is a polynomial in the parameters and the constants.
class Family {
public:
    explicit Family(rankdrop_family *handle) : handle_(detail::own(handle, rankdrop_family_free)) {}

    Strings variables() const { return list(RANKDROP_LIST_VARIABLES); }
    Strings parameters() const { return list(RANKDROP_LIST_PARAMETERS); }
    Strings constants() const { return list(RANKDROP_LIST_CONSTANTS); }
    Strings linear_form() const { return list(RANKDROP_LIST_WEIGHTS); }
    std::size_t point_count() const { return length(RANKDROP_LIST_W) - 1; }
    Strings w(Notation notation = Notation::text) const { return list(RANKDROP_LIST_W, notation); }

    Strings v(std::size_t variable, Notation notation = Notation::text) const {
        return items(RANKDROP_LIST_V, variable * point_count(), point_count(), notation);
    }

    std::vector<Factor> multiplicities(Notation notation = Notation::text) const {
        std::vector<Factor> factors;
        Strings numbers = list(RANKDROP_LIST_MULTIPLICITIES);
        for (std::size_t k = 0, first = 0; k < numbers.size(); k += 2) {
            factors.push_back({std::stoul(numbers[k]), items(RANKDROP_LIST_FACTORS, first,
                                                             std::stoul(numbers[k + 1]) + 1, notation)});
            first += std::stoul(numbers[k + 1]) + 1;
        }
        return factors;
    }

    // Irreducible polynomials in the parameters. The family may be wrong where one vanishes.
    Strings exceptional(Notation notation = Notation::text) const {
        return list(RANKDROP_LIST_EXCEPTIONAL, notation);
    }

    // The coordinates of each point that needs at most one square root.
    std::vector<Strings> formulas(Notation notation = Notation::text) const {
        std::vector<Strings> points;
        std::size_t n = length(RANKDROP_LIST_VARIABLES);
        for (std::size_t first = 0; first < length(RANKDROP_LIST_FORMULAS); first += n)
            points.push_back(items(RANKDROP_LIST_FORMULAS, first, n, notation));
        return points;
    }

    // In a large family, exceptional() may lack these two kinds of values.
    bool covers_multiple_roots() const { return holds(RANKDROP_FACT_ROOTS); }
    bool covers_further_points() const { return holds(RANKDROP_FACT_FURTHER); }
    bool positive_dimensional() const { return holds(RANKDROP_FACT_CURVES); }
    Points points() const { return holds(RANKDROP_FACT_SIMPLE) ? Points::simple : Points::isolated; }
    Completeness completeness() const {
        return holds(RANKDROP_FACT_CONFIRMED) ? Completeness::confirmed : Completeness::conditional;
    }

    // A family without parameters and constants, as an ordinary result.
    Result result() const { return Result(rankdrop_family_result(c_handle())); }

    const rankdrop_family *c_handle() const noexcept { return handle_.get(); }

private:
    bool holds(std::int32_t fact) const { return detail::flag(rankdrop_family_fact(c_handle(), fact)); }
    std::size_t length(std::int32_t which) const {
        return detail::count(rankdrop_family_length(c_handle(), which));
    }
    Strings list(std::int32_t which, Notation notation = Notation::text) const {
        return items(which, 0, length(which), notation);
    }

    Strings items(std::int32_t which, std::size_t first, std::size_t count, Notation notation) const {
        auto read = notation == Notation::text ? rankdrop_family_item : rankdrop_family_postfix;
        Strings texts;
        for (std::size_t k = first; k < first + count; ++k)
            texts.push_back(detail::string(read(c_handle(), which, static_cast<std::int64_t>(k))));
        return texts;
    }

    std::shared_ptr<rankdrop_family> handle_;
};

// The Family of a problem with parameters or algebraic constants.
template <class Mode = Options> auto solve_family(const Problem &problem, const Mode &options = {}) {
    return detail::run<Family, rankdrop_solve_family, rankdrop_job_solve_family, rankdrop_job_take_family>(
        options, problem.c_handle());
}

// The Family of one member, without solving again. It throws if the values are exceptional.
template <class Mode = Options>
auto member(const Family &family, const std::string &values, const Mode &options = {}) {
    return detail::run<Family, rankdrop_family_member, rankdrop_job_family_member, rankdrop_job_take_family>(
        options, family.c_handle(), detail::c_string(values));
}

// The RealPoints of a family without parameters that meet the problem's inequalities.
template <class Mode = Options>
auto feasible_points(const Problem &problem, const Family &family, std::int64_t precision = default_precision,
                     const Mode &options = {}) {
    return detail::run<RealPoints, rankdrop_family_real_points, rankdrop_job_family_real_points,
                       rankdrop_job_take_points>(options, family.c_handle(), problem.c_handle(), precision);
}

// The same as CriticalPoints, for a problem with an objective.
template <class Mode = Options>
auto critical_points(const Problem &problem, const Family &family, std::int64_t precision = default_precision,
                     const Mode &options = {}) {
    return detail::run<CriticalPoints, rankdrop_family_real_points, rankdrop_job_family_real_points,
                       rankdrop_job_take_points>(options, family.c_handle(), problem.c_handle(), precision);
}

// The Discs around all points of a family without parameters.
template <class Mode = Options>
auto complex_points(const Problem &problem, const Family &family, Selection selection = Selection::all,
                    std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<Discs, rankdrop_family_complex_points, rankdrop_job_family_complex_points,
                       rankdrop_job_take_discs>(options, family.c_handle(), problem.c_handle(),
                                                static_cast<std::int32_t>(selection), precision);
}

// A Verification. With parameters it is at best Verdict::probable.
template <class Mode = Options>
auto verify(const Problem &problem, const Family &family, const Mode &options = {}) {
    return detail::run<Verification, rankdrop_verify_family, rankdrop_job_verify_family,
                       rankdrop_job_take_verification>(options, problem.c_handle(), family.c_handle());
}

// A family as JSON Text.
template <class Mode = Options> auto export_family(const Family &family, const Mode &options = {}) {
    return detail::run<Text, rankdrop_export_family, rankdrop_job_export_family, rankdrop_job_take_text>(
        options, family.c_handle());
}

// A Family from that JSON.
template <class Mode = Options> auto parse_family(const std::string &text, const Mode &options = {}) {
    return detail::run<Family, rankdrop_parse_family, rankdrop_job_parse_family, rankdrop_job_take_family>(
        options, detail::c_string(text));
}

} // namespace rankdrop

#endif
