// Break points along one variable, and the search for the interval that holds a value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spline/search.hpp"

namespace fluidtab::spline {

inline constexpr std::size_t max_intervals = 8192;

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
    Place locate(double x) const noexcept { return find_place(ruler(), x); }

    /// Valid while the axis lives.
    Ruler ruler() const noexcept {
        return {breaks_.data(), ends_.data(), buckets_.data(), min_,        max_,
                origin_,        shift_,       first_key_,      last_bucket_};
    }

    /// The interval's number plus the fraction of it that lies below x.
    double index(double x) const noexcept {
        const Place place = locate(x);
        return place.interval + place.offset / width(place.interval);
    }

private:
    std::vector<double> breaks_;
    std::vector<double> ends_;
    std::vector<std::uint16_t> buckets_;
    double min_;
    double max_;
    double origin_ = 0;
    unsigned shift_ = 0;
    std::uint64_t first_key_ = 0;
    std::uint64_t last_bucket_ = 0;
};

}  // namespace fluidtab::spline
