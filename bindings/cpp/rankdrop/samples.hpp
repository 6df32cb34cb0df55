// Points of a real set of any dimension.
#ifndef RANKDROP_SAMPLES_HPP
#define RANKDROP_SAMPLES_HPP

#include "operations.hpp"

namespace rankdrop {

enum class Sampling : std::int32_t {
    each_component = RANKDROP_SAMPLING_EACH_COMPONENT,
    any = RANKDROP_SAMPLING_ANY,
};

// A box around a point of the set. The sides of a rational point have equal ends.
struct Sample {
    std::vector<Interval> coordinates;

    Sample(const rankdrop_points *points, std::int64_t point) : coordinates(detail::sides(points, point)) {}
};

// A list of points, the rational ones first. It is empty() just if the set is.
class Samples : public PointList<Sample> {
public:
    explicit Samples(rankdrop_samples *handle) : Samples(detail::own(handle, rankdrop_samples_free)) {}

    // How sure it is that no component is missed; for Sampling::any, that the set is empty or not.
    Certainty certainty() const {
        return static_cast<Certainty>(detail::integer(rankdrop_samples_certainty(samples_.get())));
    }

    // A parametrization that has this point, and the point's position among its real_points.
    std::pair<Result, std::size_t> exact(std::size_t index) const {
        auto point = static_cast<std::int64_t>(index);
        return {Result(rankdrop_samples_result(samples_.get(), point)),
                detail::count(rankdrop_samples_position(samples_.get(), point))};
    }

    // The same Samples to another precision.
    template <class Mode = Options> auto refined(std::int64_t precision, const Mode &options = {}) const {
        return detail::run<Samples, rankdrop_refine_samples, rankdrop_job_refine_samples,
                           rankdrop_job_take_samples>(options, samples_.get(), precision);
    }

private:
    explicit Samples(std::shared_ptr<rankdrop_samples> samples)
        : PointList(rankdrop_samples_points(samples.get())), samples_(std::move(samples)) {}

    std::shared_ptr<rankdrop_samples> samples_;
};

// Samples of the real set that meets all conditions. See parse_set and Problem::set_from_equations.
template <class Mode = Options>
auto sample(const Problem &problem, Sampling sampling = Sampling::each_component,
            std::int64_t precision = default_precision, const Mode &options = {}) {
    return detail::run<Samples, rankdrop_sample, rankdrop_job_sample, rankdrop_job_take_samples>(
        options, problem.c_handle(), static_cast<std::int32_t>(sampling), precision);
}

} // namespace rankdrop

#endif
