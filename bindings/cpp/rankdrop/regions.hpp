// The number of real points of a problem with parameters, region by region.
#ifndef RANKDROP_REGIONS_HPP
#define RANKDROP_REGIONS_HPP

#include "operations.hpp"

namespace rankdrop {

// A point of the space of the parameters, which stands for its connected component.
struct Region {
    Strings sample;   // a fraction for each parameter
    std::size_t real; // the real isolated points that meet the inequalities
    // With one parameter, the finite ends of the open interval.
    std::optional<Interval> low = {}, high = {};
};

class Regions {
public:
    explicit Regions(rankdrop_regions *handle) : handle_(detail::own(handle, rankdrop_regions_free)) {
        std::int64_t n = detail::integer(rankdrop_regions_parameter_count(handle));
        for (std::int64_t i = 0; i < n; ++i)
            parameters_.push_back(detail::string(rankdrop_regions_parameter(handle, i)));
        for (std::int64_t k = 0; k < rankdrop_regions_boundary_count(handle); ++k)
            boundary_.push_back(detail::string(rankdrop_regions_boundary(handle, k)));
        for (std::int64_t k = 0; k < rankdrop_regions_count(handle); ++k) {
            Region region{{}, detail::count(rankdrop_regions_real_count(handle, k))};
            for (std::int64_t i = 0; i < n; ++i)
                region.sample.push_back(detail::string(rankdrop_regions_sample(handle, k, i)));
            if (n == 1) {
                region.low = finite_end(k, RANKDROP_END_LOW);
                region.high = finite_end(k, RANKDROP_END_HIGH);
            }
            regions_.push_back(std::move(region));
        }
    }

    const Strings &parameters() const noexcept { return parameters_; }
    // Irreducible polynomials in the parameters. Nothing is claimed where one of them vanishes.
    const Strings &boundary() const noexcept { return boundary_; }
    Certainty certainty() const {
        return static_cast<Certainty>(detail::integer(rankdrop_regions_certainty(c_handle())));
    }

    auto begin() const noexcept { return regions_.begin(); }
    auto end() const noexcept { return regions_.end(); }
    std::size_t size() const noexcept { return regions_.size(); }
    const Region &operator[](std::size_t index) const { return regions_.at(index); }

    const rankdrop_regions *c_handle() const noexcept { return handle_.get(); }

private:
    std::optional<Interval> finite_end(std::int64_t region, std::int32_t which) const {
        auto point = detail::own(rankdrop_regions_end(c_handle(), region, which), rankdrop_points_free);
        if (detail::count(rankdrop_points_count(point.get())) == 0) return {};
        return detail::sides(point.get(), 0)[0];
    }

    std::shared_ptr<rankdrop_regions> handle_;
    Strings parameters_, boundary_;
    std::vector<Region> regions_;
};

// The Regions of the parameters: at least one for each connected component off the boundary.
template <class Mode = Options>
auto classify(const Problem &problem, std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<Regions, rankdrop_classify, rankdrop_job_classify, rankdrop_job_take_regions>(
        options, problem.c_handle(), precision);
}

// A picture of the regions of two parameters, as SVG Text.
template <class Mode = Options> auto plot(const Regions &regions, const Mode &options = {}) {
    return detail::run<Text, rankdrop_plot_regions, rankdrop_job_plot_regions, rankdrop_job_take_text>(
        options, regions.c_handle());
}

} // namespace rankdrop

#endif
