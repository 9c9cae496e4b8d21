// An axis that owns its breaks and their knot index.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "fluidtab/core/axis.hpp"

namespace fluidtab::spline {

inline constexpr std::size_t max_intervals = 8192;

/// Copies share the arrays, so a core::Axis taken from one is valid while any of them lives.
class Axis : public core::Axis {
public:
    /// True for 1 to max_intervals intervals between finite, strictly increasing breaks.
    static bool valid(std::span<const double> breaks) noexcept;

    /// `breaks` must be valid().
    explicit Axis(std::span<const double> breaks);

    std::span<const double> breaks() const noexcept { return {knots.data, knots.size}; }

    /// The interval's number plus the fraction of it that lies below x.
    double index(double x) const noexcept {
        const core::Coordinate<double> at = locate(x);
        return at.interval + at.offset / at.width;
    }

private:
    struct Arrays {
        std::vector<double> breaks;
        std::vector<std::uint16_t> buckets;
    };
    std::shared_ptr<Arrays> arrays_;
};

/// For a contiguous range that outlives the result.
template <class Range>
auto array_of(const Range& elements) {
    return core::Array<typename Range::value_type>{elements.data(), elements.size()};
}

}  // namespace fluidtab::spline
