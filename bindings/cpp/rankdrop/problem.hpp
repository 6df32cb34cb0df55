// What can be solved.
#ifndef RANKDROP_PROBLEM_HPP
#define RANKDROP_PROBLEM_HPP

#include "inequality.hpp"
#include "program.hpp"
#include "result.hpp"

namespace rankdrop {

namespace detail {

inline std::shared_ptr<rankdrop_matrix> matrix(const Program &program, const std::vector<Entries> &rows) {
    std::vector<rankdrop_node> entries;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        std::string row = "row " + std::to_string(i + 1);
        if (rows[i].size() != rows[0].size()) {
            throw Error(Status::input, "ragged matrix: " + row + " and row 1 differ in length");
        }
        for (rankdrop_node node : c_nodes(program, rows[i], "matrix " + row + ", entry"))
            entries.push_back(node);
    }
    std::int64_t columns = rows.empty() ? 0 : length(rows[0]);
    return own(rankdrop_matrix_from_array(entries.data(), length(rows), columns), rankdrop_matrix_free);
}

} // namespace detail

// A matrix F and equations G, perhaps with conditions on signs. It has its own copy of their program.
class Problem {
public:
    explicit Problem(rankdrop_problem *handle) : handle_(detail::own(handle, rankdrop_problem_free)) {}

    // The points where the matrix with these rows drops rank and the equations vanish.
    static Problem from_matrix(const Program &program, const std::vector<Entries> &rows,
                               const Entries &equations = {}) {
        auto matrix = detail::matrix(program, rows);
        auto list = detail::node_list(program, equations, "equation");
        return Problem(rankdrop_problem_from_matrix(program.c_handle(), matrix.get(), list.get()));
    }

    // The points where the matrix has at most this rank and the equations vanish.
    static Problem from_rank(const Program &program, const std::vector<Entries> &rows, std::int64_t rank,
                             const Entries &equations = {}) {
        auto matrix = detail::matrix(program, rows);
        auto list = detail::node_list(program, equations, "equation");
        return Problem(rankdrop_problem_from_rank(program.c_handle(), matrix.get(), rank, list.get()));
    }

    // The points where the equations vanish.
    static Problem from_equations(const Program &program, const Entries &equations) {
        auto list = detail::node_list(program, equations, "equation");
        return Problem(rankdrop_problem_from_equations(program.c_handle(), list.get()));
    }

    // The critical points of the objective on the set where the equations vanish.
    static Problem from_objective(const Program &program, const Entry &objective,
                                  const Entries &equations = {}) {
        auto list = detail::node_list(program, equations, "equation");
        return Problem(
            rankdrop_problem_from_objective(program.c_handle(), objective.in(program), list.get()));
    }

    // Like from_equations, for a set of any dimension: there may be few equations, or none.
    static Problem set_from_equations(const Program &program, const Entries &equations = {}) {
        auto list = detail::node_list(program, equations, "equation");
        return Problem(rankdrop_set_from_equations(program.c_handle(), list.get()));
    }

    // Like from_rank, for a set of any dimension.
    static Problem set_from_rank(const Program &program, const std::vector<Entries> &rows, std::int64_t rank,
                                 const Entries &equations = {}) {
        auto matrix = detail::matrix(program, rows);
        auto list = detail::node_list(program, equations, "equation");
        return Problem(rankdrop_set_from_rank(program.c_handle(), matrix.get(), rank, list.get()));
    }

    // A new problem: the critical points of the objective on this one's set.
    [[nodiscard]] Problem with_objective(const Program &program, const Entry &objective) const {
        return Problem(
            rankdrop_problem_with_objective(c_handle(), program.c_handle(), objective.in(program)));
    }

    // A new problem, less the points where one of the entries vanishes.
    [[nodiscard]] Problem with_nonzero(const Program &program, const Entries &entries) const {
        return with_signs(program, entries, RANKDROP_SIGN_NONZERO);
    }

    // A new problem with more inequalities, which select among the real points.
    [[nodiscard]] Problem with_inequalities(const Program &program,
                                            const std::vector<Inequality> &inequalities) const {
        Entries positive, nonnegative;
        Strings texts;
        for (const Inequality &inequality : inequalities) {
            if (const auto *side = std::get_if<Inequality::Signed>(&inequality.content_)) {
                (side->is_strict ? positive : nonnegative).push_back(side->node);
            } else {
                texts.push_back(std::get<std::string>(inequality.content_));
            }
        }
        return Problem(rankdrop_problem_with_inequalities(c_handle(), program.c_handle(),
                                                          detail::string_list(texts).get()))
            .with_signs(program, positive, RANKDROP_SIGN_POSITIVE)
            .with_signs(program, nonnegative, RANKDROP_SIGN_NONNEGATIVE);
    }

    Strings variables() const { return detail::strings(rankdrop_problem_variables(c_handle())); }
    bool has_objective() const { return detail::integer(rankdrop_problem_has_objective(c_handle())) != 0; }
    // What the problem's text states, and otherwise 0.
    std::int64_t characteristic() const {
        return detail::integer(rankdrop_problem_characteristic(c_handle()));
    }

    const rankdrop_problem *c_handle() const noexcept { return handle_.get(); }

private:
    Problem with_signs(const Program &program, const Entries &entries, std::int32_t sign) const {
        auto list = detail::node_list(program, entries, "condition");
        return Problem(rankdrop_problem_with_signs(c_handle(), program.c_handle(), list.get(), sign));
    }

    std::shared_ptr<rankdrop_problem> handle_;
};

// Equations B(T, X) with the points of their fibre at T = 0.
class Homotopy {
public:
    // `parameter` is T. Its program's other variables must be those of `start`, in order. A bound
    // on the degree of the curve guides the precision in T.
    Homotopy(const Node &parameter, const Entries &equations, const Result &start,
             std::optional<std::int64_t> curve_degree = {}) {
        const Program &program = parameter.program();
        auto list = detail::node_list(program, equations, "equation");
        handle_ = detail::own(
            rankdrop_homotopy_new(program.c_handle(), parameter.c_node(), list.get(), start.c_handle()),
            rankdrop_homotopy_free);
        if (curve_degree) detail::check(rankdrop_homotopy_set_curve_degree(handle_.get(), *curve_degree));
    }

    const rankdrop_homotopy *c_handle() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<rankdrop_homotopy> handle_;
};

} // namespace rankdrop

#endif
