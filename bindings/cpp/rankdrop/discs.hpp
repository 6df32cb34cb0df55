// Discs around complex points. There can be millions, so each number is fetched when it is asked for.
#ifndef RANKDROP_DISCS_HPP
#define RANKDROP_DISCS_HPP

#include "result.hpp"

#include <complex>

namespace rankdrop {

enum class Selection : std::int32_t {
    all = RANKDROP_SELECTION_ALL,           // the real ones first; inequalities are ignored
    real = RANKDROP_SELECTION_REAL,         // the real points that meet the inequalities
    critical = RANKDROP_SELECTION_CRITICAL, // the same with the objective's values, least first
};

// Decimals such as "-1.25" or "3e-14", exact as written.
struct ComplexDecimal {
    std::string real, imag;
};

// The objective's value lies within `radius` of `center`.
struct DiscValue {
    std::string center, radius;
    double approximate; // the double nearest to the center
};

// A disc in each coordinate, around one point. It keeps its list alive.
class Disc {
public:
    Disc(std::shared_ptr<const rankdrop_discs> discs, std::int64_t point)
        : discs_(std::move(discs)), point_(point) {}

    // The doubles nearest to the center. The radius does not cover this rounding.
    std::vector<std::complex<double>> approximate() const {
        auto part = [this](std::int32_t which, std::int64_t variable) {
            return detail::real(rankdrop_discs_approximate(discs_.get(), point_, which, variable));
        };
        std::vector<std::complex<double>> coordinates;
        for (std::int64_t i = 0, n = detail::integer(rankdrop_discs_variable_count(discs_.get())); i < n; ++i)
            coordinates.emplace_back(part(RANKDROP_PART_REAL, i), part(RANKDROP_PART_IMAGINARY, i));
        return coordinates;
    }

    std::vector<ComplexDecimal> center() const {
        Strings real = detail::strings(rankdrop_discs_center(discs_.get(), point_, RANKDROP_PART_REAL));
        Strings imag = detail::strings(rankdrop_discs_center(discs_.get(), point_, RANKDROP_PART_IMAGINARY));
        std::vector<ComplexDecimal> coordinates;
        for (std::size_t i = 0; i < real.size(); ++i) coordinates.push_back({real[i], imag[i]});
        return coordinates;
    }

    // No coordinate of the point is farther than this from the center's.
    std::string radius() const { return detail::string(rankdrop_discs_radius(discs_.get(), point_)); }
    // Either answer is proved.
    bool is_real() const { return detail::flag(rankdrop_discs_is_real(discs_.get(), point_)); }
    std::size_t multiplicity() const {
        return detail::count(rankdrop_discs_multiplicity(discs_.get(), point_));
    }
    // Whether the point is so near the boundary of an inequality that it may fail it.
    bool is_undecided() const { return detail::flag(rankdrop_discs_is_undecided(discs_.get(), point_)); }

    // Empty unless the selection was Selection::critical.
    std::optional<DiscValue> value() const {
        if (!detail::flag(rankdrop_discs_has_value(discs_.get(), point_))) return std::nullopt;
        return DiscValue{detail::string(rankdrop_discs_value(discs_.get(), point_)),
                         detail::string(rankdrop_discs_value_radius(discs_.get(), point_)),
                         detail::real(rankdrop_discs_approximate_value(discs_.get(), point_))};
    }

private:
    std::shared_ptr<const rankdrop_discs> discs_;
    std::int64_t point_;
};

// A read-only list of disjoint discs.
class Discs {
public:
    explicit Discs(rankdrop_discs *handle) : handle_(detail::own(handle, rankdrop_discs_free)) {
        for (std::int64_t i = 0, n = detail::integer(rankdrop_discs_count(handle)); i < n; ++i)
            points_.emplace_back(handle_, i);
    }

    auto begin() const noexcept { return points_.begin(); }
    auto end() const noexcept { return points_.end(); }
    std::size_t size() const noexcept { return points_.size(); }
    bool empty() const noexcept { return points_.empty(); }
    const Disc &operator[](std::size_t index) const { return points_.at(index); }

    Strings variables() const { return detail::strings(rankdrop_discs_variables(c_handle())); }
    // Whether it is proved that, before the selection, no isolated point was missing.
    bool complete() const { return detail::flag(rankdrop_discs_complete(c_handle())); }
    Certainty certainty() const {
        return static_cast<Certainty>(detail::integer(rankdrop_discs_certainty(c_handle())));
    }
    // For the reader: why none is missing, or else what is known about the rest.
    std::string reason() const { return detail::string(rankdrop_discs_reason(c_handle())); }
    // Whether the search saw such a component. It can miss one.
    bool positive_dimensional() const {
        return detail::flag(rankdrop_discs_positive_dimensional(c_handle()));
    }

    // Their write(path) saves point by point, without holding the text whole.
    Text json() const { return Text(rankdrop_discs_text(c_handle(), RANKDROP_LISTING_JSON)); }
    Text csv() const { return Text(rankdrop_discs_text(c_handle(), RANKDROP_LISTING_CSV)); }

    const rankdrop_discs *c_handle() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<rankdrop_discs> handle_;
    std::vector<Disc> points_;
};

} // namespace rankdrop

#endif
