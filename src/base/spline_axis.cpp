#include "base/spline_axis.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace fluidtab::spline {
namespace {

constexpr std::size_t buckets_per_interval = 16;
constexpr std::size_t max_buckets = 4096;
constexpr double max_magnitude = 1e150;  // so that differences of breaks stay finite

}  // namespace

bool Axis::valid(std::span<const double> breaks) noexcept {
    return breaks.size() >= 2 && breaks.size() <= max_intervals + 1 &&
           std::all_of(breaks.begin(), breaks.end(),
                       [](double x) { return std::abs(x) < max_magnitude; }) &&
           std::adjacent_find(breaks.begin(), breaks.end(), std::greater_equal<>()) == breaks.end();
}

Axis::Axis(std::span<const double> breaks) : arrays_(std::make_shared<Arrays>()) {
    arrays_->breaks.assign(breaks.begin(), breaks.end());
    knots = array_of(arrays_->breaks);

    const double span = max() - min();
    const bool geometric = min() > 0 && width(0) < span / static_cast<double>(20 * intervals());
    knot_index.origin = geometric ? 0 : min() - span;

    const auto key = [this](double x) { return knot_index.key(x); };
    const std::size_t budget = std::min(buckets_per_interval * intervals(), max_buckets);
    while (knot_index.shift < 63 && key(max()) - key(min()) >= budget) {
        ++knot_index.shift;
    }
    knot_index.first_key = key(min());

    const std::uint64_t last = key(max()) - key(min());
    std::size_t interval = 0;
    for (std::uint64_t bucket = 0; bucket <= last; ++bucket) {
        const std::size_t first = interval;
        while (interval + 1 < intervals() && key(start(interval + 1)) <= key(min()) + bucket) {
            ++interval;
        }
        const bool plain = interval <= first + 1 && bucket != 0 && bucket != last;
        arrays_->buckets.push_back(
            static_cast<std::uint16_t>(first + (plain ? 0 : core::KnotIndex::crowded)));
    }
    knot_index.buckets = array_of(arrays_->buckets);
}

}  // namespace fluidtab::spline
