// Coordinates and values as exact algebraic numbers.
#ifndef RANKDROP_NUMBERS_HPP
#define RANKDROP_NUMBERS_HPP

#include "operations.hpp"

namespace rankdrop {

// The only root of its minimal polynomial within `radius` of real + imag * i. These three are "a" or "a/b".
struct AlgebraicNumber {
    Polynomial minimal_polynomial;
    std::size_t index; // among the roots; the real ones come first, in increasing order
    std::string real, imag, radius;
    std::complex<double> approximate;
    std::string text; // a formula such as "(1 + sqrt(5))/2" up to degree 2, and else words for the reader

    bool is_real() const { return imag == "0"; }
};

// A row for each point, and a column for each coordinate or expression.
struct ExactPoints : std::vector<std::vector<AlgebraicNumber>> {
    explicit ExactPoints(rankdrop_numbers *handle) {
        auto numbers = detail::own(handle, rankdrop_numbers_free);
        std::vector<Polynomial> polynomials;
        for (std::int64_t k = 0, n = detail::integer(rankdrop_numbers_polynomial_count(handle)); k < n; ++k)
            polynomials.emplace_back(rankdrop_numbers_polynomial(handle, k));
        const std::int64_t columns = detail::integer(rankdrop_numbers_column_count(handle));
        for (std::int64_t i = 0, n = detail::integer(rankdrop_numbers_point_count(handle)); i < n; ++i) {
            emplace_back();
            for (std::int64_t j = 0; j < columns; ++j) {
                auto part = [&](std::int32_t which) {
                    return detail::string(rankdrop_numbers_center(handle, i, j, which));
                };
                auto rounded = [&](std::int32_t which) {
                    return detail::real(rankdrop_numbers_approximate(handle, i, j, which));
                };
                back().push_back(
                    {polynomials.at(detail::count(rankdrop_numbers_polynomial_index(handle, i, j))),
                     detail::count(rankdrop_numbers_root_index(handle, i, j)),
                     part(RANKDROP_PART_REAL),
                     part(RANKDROP_PART_IMAGINARY),
                     detail::string(rankdrop_numbers_radius(handle, i, j)),
                     {rounded(RANKDROP_PART_REAL), rounded(RANKDROP_PART_IMAGINARY)},
                     detail::string(rankdrop_numbers_text(handle, i, j))});
            }
        }
    }
};

struct ExactValue : AlgebraicNumber {
    explicit ExactValue(rankdrop_numbers *handle) : AlgebraicNumber(ExactPoints(handle).at(0).at(0)) {}
};

// The ExactPoints of a result over Q: its coordinates, or else the values of the expressions. The real points
// come first. With Selection::critical, the objective's value is one more column.
template <class Mode = Options>
auto exact_points(const Problem &problem, const Result &result, const Strings &expressions = {},
                  Selection selection = Selection::all, std::int64_t precision = default_precision,
                  const Mode &options = {}) {
    return detail::run<ExactPoints, rankdrop_exact_points, rankdrop_job_exact_points,
                       rankdrop_job_take_numbers>(options, result.c_handle(), problem.c_handle(),
                                                  detail::string_list(expressions).get(),
                                                  static_cast<std::int32_t>(selection), precision);
}

// The same without inequalities and without an objective.
template <class Mode = Options>
auto exact_points(const Result &result, const Strings &expressions = {}, Selection selection = Selection::all,
                  std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<ExactPoints, rankdrop_exact_points, rankdrop_job_exact_points,
                       rankdrop_job_take_numbers>(options, result.c_handle(), nullptr,
                                                  detail::string_list(expressions).get(),
                                                  static_cast<std::int32_t>(selection), precision);
}

// The ExactValue of the minimum or the infimum. It throws unless that is proved.
template <class Mode = Options>
auto exact_minimum(const Problem &problem, std::int64_t precision = default_precision,
                   const Mode &options = {}) {
    return detail::run<ExactValue, rankdrop_exact_optimum, rankdrop_job_exact_optimum,
                       rankdrop_job_take_numbers>(options, problem.c_handle(), RANKDROP_SENSE_MINIMIZE,
                                                  precision);
}

// The same for the maximum or the supremum.
template <class Mode = Options>
auto exact_maximum(const Problem &problem, std::int64_t precision = default_precision,
                   const Mode &options = {}) {
    return detail::run<ExactValue, rankdrop_exact_optimum, rankdrop_job_exact_optimum,
                       rankdrop_job_take_numbers>(options, problem.c_handle(), RANKDROP_SENSE_MAXIMIZE,
                                                  precision);
}

} // namespace rankdrop

#endif
