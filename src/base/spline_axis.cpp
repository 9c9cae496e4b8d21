#include "base/spline_axis.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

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

Axis::Axis(std::span<const double> breaks)
    : breaks_(breaks.begin(), breaks.end()),
      ends_(breaks.begin() + 1, breaks.end()),
      min_(breaks.front()),
      max_(breaks.back()) {
    ends_.back() = std::numeric_limits<double>::quiet_NaN();

    const double span = max_ - min_;
    const bool geometric = min_ > 0 && width(0) < span / static_cast<double>(20 * intervals());
    origin_ = geometric ? 0 : min_ - span;

    const auto key = [this](double x) { return bucket_key(ruler(), x); };
    const std::size_t budget = std::min(buckets_per_interval * intervals(), max_buckets);
    while (shift_ < 63 && key(max_) - key(min_) >= budget) {
        ++shift_;
    }
    first_key_ = key(min_);
    last_bucket_ = key(max_) - first_key_;

    buckets_.resize(last_bucket_ + 1);
    std::size_t interval = 0;
    for (std::uint64_t bucket = 0; bucket <= last_bucket_; ++bucket) {
        const std::size_t first = interval;
        while (interval + 1 < intervals() && key(breaks_[interval + 1]) <= first_key_ + bucket) {
            ++interval;
        }
        const bool plain = interval <= first + 1 && bucket != 0 && bucket != last_bucket_;
        buckets_[bucket] = static_cast<std::uint16_t>(first + (plain ? 0 : crowded));
    }
}

}  // namespace fluidtab::spline
