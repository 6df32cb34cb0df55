// A solution set in pieces: the factors of a result, the rational points, and the components of any
// dimension.
#ifndef RANKDROP_COMPONENTS_HPP
#define RANKDROP_COMPONENTS_HPP

#include "operations.hpp"

namespace rankdrop {

// A list of results.
struct Results : std::vector<Result> {
    explicit Results(rankdrop_results *handle) {
        auto results = detail::own(handle, rankdrop_results_free);
        for (std::int64_t i = 0, n = detail::integer(rankdrop_results_count(handle)); i < n; ++i)
            emplace_back(rankdrop_results_get(handle, i));
    }
};

// A part of a complex solution set that is irreducible over Q.
struct Component {
    std::size_t dimension, degree, multiplicity;
    Result witness;             // its points on the slice
    std::vector<Strings> slice; // for each hyperplane a . x + b = 0, the integers a and then b

    Component(const rankdrop_components *all, std::int64_t k)
        : dimension(detail::count(rankdrop_components_dimension(all, k))),
          degree(detail::count(rankdrop_components_degree(all, k))),
          multiplicity(detail::count(rankdrop_components_multiplicity(all, k))),
          witness(rankdrop_components_witness(all, k)), slice(dimension) {
        const std::int64_t n = detail::length(witness.variables());
        for (std::int64_t j = 0; j < detail::length(slice); ++j)
            for (std::int64_t i = 0; i <= n; ++i)
                slice[static_cast<std::size_t>(j)].push_back(
                    detail::string(rankdrop_components_slice(all, k, j, i)));
    }
};

// A read-only list of components, by decreasing dimension and then by increasing degree.
class Components {
public:
    explicit Components(rankdrop_components *handle)
        : handle_(detail::own(handle, rankdrop_components_free)) {
        for (std::int64_t k = 0, n = detail::integer(rankdrop_components_count(handle)); k < n; ++k)
            list_.emplace_back(handle, k);
    }

    auto begin() const noexcept { return list_.begin(); }
    auto end() const noexcept { return list_.end(); }
    std::size_t size() const noexcept { return list_.size(); }
    bool empty() const noexcept { return list_.empty(); }
    const Component &operator[](std::size_t index) const { return list_.at(index); }

    Certainty certainty() const {
        return static_cast<Certainty>(detail::integer(rankdrop_components_certainty(c_handle())));
    }
    std::string reason() const { return detail::string(rankdrop_components_reason(c_handle())); }
    // With the witness sets.
    Text json() const { return Text(rankdrop_components_json(c_handle())); }

    const rankdrop_components *c_handle() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<rankdrop_components> handle_;
    std::vector<Component> list_;
};

// The positions of the components that hold a point.
struct Holders : std::vector<std::size_t> {
    explicit Holders(rankdrop_components *handle) {
        auto located = detail::own(handle, rankdrop_components_free);
        for (std::int64_t k = 0, n = detail::integer(rankdrop_components_count(handle)); k < n; ++k)
            if (detail::flag(rankdrop_components_holds_point(handle, k)))
                push_back(static_cast<std::size_t>(k));
    }
};

struct Dimension {
    std::optional<std::size_t> dimension; // empty if there is no solution
    std::size_t degree;                   // of the components of that dimension, with their multiplicities

    explicit Dimension(rankdrop_dimension *handle) {
        auto found = detail::own(handle, rankdrop_dimension_free);
        degree = detail::count(rankdrop_dimension_degree(handle));
        if (degree > 0) dimension = detail::count(rankdrop_dimension_get(handle));
    }
};

// The Results for the irreducible factors of w, by increasing degree.
template <class Mode = Options> auto factor(const Result &result, const Mode &options = {}) {
    return detail::run<Results, rankdrop_factor, rankdrop_job_factor, rankdrop_job_take_results>(
        options, result.c_handle());
}

// The isolated points with coordinates in Q, or in F_p for any p, as RealPoints whose sides are exact.
template <class Mode = Options> auto rational_points(const Problem &problem, const Mode &options = {}) {
    return detail::run<RealPoints, rankdrop_rational_points, rankdrop_job_rational_points,
                       rankdrop_job_take_points>(options, problem.c_handle());
}

// The Components of a problem over Q.
template <class Mode = Options> auto components(const Problem &problem, const Mode &options = {}) {
    return detail::run<Components, rankdrop_find_components, rankdrop_job_find_components,
                       rankdrop_job_take_components>(options, problem.c_handle());
}

// The Holders of a rational point.
template <class Mode = Options>
auto containing(const Components &all, const Strings &point, const Mode &options = {}) {
    return detail::run<Holders, rankdrop_locate_point, rankdrop_job_locate_point,
                       rankdrop_job_take_components>(options, all.c_handle(),
                                                     detail::string_list(point).get());
}

// The Dimension of a problem over Q, at far less cost than its components.
template <class Mode = Options> auto dimension_and_degree(const Problem &problem, const Mode &options = {}) {
    return detail::run<Dimension, rankdrop_compute_dimension, rankdrop_job_compute_dimension,
                       rankdrop_job_take_dimension>(options, problem.c_handle());
}

} // namespace rankdrop

#endif
