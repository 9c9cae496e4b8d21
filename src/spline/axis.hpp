// Break points along one variable, and the search for the interval that holds a value.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace fluidtab::spline {

inline constexpr std::size_t max_intervals = 8192;

/// A value's place on an axis.
struct Place {
    std::uint32_t interval;
    double offset;  ///< from the interval's start
};

class Axis {
public:
    /// True for 1 to max_intervals intervals between finite, strictly increasing breaks.
    static bool valid(std::span<const double> breaks) noexcept;

    /// `breaks` must be valid().
    explicit Axis(std::span<const double> breaks);

    std::span<const double> breaks() const noexcept { return breaks_; }
    std::size_t intervals() const noexcept { return ends_.size(); }
    double min() const noexcept { return min_; }
    double max() const noexcept { return max_; }
    double start(std::size_t interval) const noexcept { return breaks_[interval]; }
    double width(std::size_t interval) const noexcept {
        return breaks_[interval + 1] - breaks_[interval];
    }
    bool contains(double x) const noexcept { return x >= min_ && x <= max_; }

    /// Values beyond an end belong to the end's interval. Any bit pattern gives a valid interval.
    Place locate(double x) const noexcept {
        const std::uint64_t bucket = key(std::max(x, min_)) - first_key_;
        std::uint32_t interval = buckets_[std::min(bucket, last_bucket_)];
        // Nearly every bucket holds at most one break, so take that step without a branch.
        interval += static_cast<std::uint32_t>(x >= ends_[interval]);
        while (x >= ends_[interval])
            [[unlikely]] { ++interval; }
        return {interval, x - breaks_[interval]};
    }

    /// The interval's number plus the fraction of it that lies below x.
    double index(double x) const noexcept {
        const Place place = locate(x);
        return place.interval + place.offset / width(place.interval);
    }

private:
    // The leading bits of a positive double grow like its logarithm, which suits geometric breaks.
    // Moving the origin far below the axis makes them grow evenly instead.
    std::uint64_t key(double x) const noexcept {
        return std::bit_cast<std::uint64_t>(x - origin_) >> shift_;
    }

    std::vector<double> breaks_;
    std::vector<double> ends_;  // of each interval; the last is NaN, which stops every search
    std::vector<std::uint16_t> buckets_;
    double min_;
    double max_;
    double origin_ = 0;
    unsigned shift_ = 0;
    std::uint64_t first_key_ = 0;
    std::uint64_t last_bucket_ = 0;
};

}  // namespace fluidtab::spline
