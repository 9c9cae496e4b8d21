// Break points along one variable, and the search for the interval that holds a value.
#pragma once

#include "fluidtab/core/lanes.hpp"

namespace fluidtab::core {

/// Elements that something else owns.
template <class Element>
struct Array {
    const Element* data = nullptr;
    std::size_t size = 0;

    FLUIDTAB_INLINE const Element& operator[](std::size_t n) const { return data[n]; }
    FLUIDTAB_INLINE bool empty() const { return size == 0; }
};

/// An interval's number for each lane.
template <int Count>
struct Indices {
    using Type = std::uint32_t[Count];
};
template <>
struct Indices<1> {
    using Type = std::uint32_t;
};

/// Where a value lies on an axis.
template <class Real>
struct Coordinate {
    typename Indices<lane_count<Real>>::Type interval;
    Real offset;  ///< from the interval's start
    Real width;   ///< of the interval

    FLUIDTAB_INLINE std::size_t interval_of([[maybe_unused]] int n) const {
        if constexpr (lane_count<Real> == 1) {
            return interval;
        } else {
            return interval[n];
        }
    }
    FLUIDTAB_INLINE void set_interval([[maybe_unused]] int n, std::size_t number) {
        if constexpr (lane_count<Real> == 1) {
            interval = static_cast<std::uint32_t>(number);
        } else {
            interval[n] = static_cast<std::uint32_t>(number);
        }
    }
};

/// Finds the interval of a value in two loads. The leading bits of a positive double grow like its
/// logarithm, which suits geometric breaks. An origin far below the axis makes them grow evenly.
struct KnotIndex {
    /// Marks a bucket that holds several breaks, or an end of the axis.
    static constexpr std::size_t crowded = 0x8000;

    Array<std::uint16_t> buckets;  ///< the last interval that starts in an earlier bucket
    double origin = 0;
    std::uint64_t shift = 0;
    std::uint64_t first_key = 0;

    FLUIDTAB_INLINE std::uint64_t key(double x) const { return bits_of(x - origin) >> shift; }
    /// NaN and values beyond either end fall in an end's bucket.
    FLUIDTAB_INLINE std::uint64_t bucket(double x) const {
        const std::uint64_t number = key(x) - first_key;
        return number < buckets.size - 1 ? number : buckets.size - 1;
    }
};

struct Axis {
    Array<double> knots;  ///< the breaks, rising
    KnotIndex knot_index;

    FLUIDTAB_INLINE std::size_t intervals() const { return knots.size - 1; }
    FLUIDTAB_INLINE double min() const { return knots[0]; }
    FLUIDTAB_INLINE double max() const { return knots[knots.size - 1]; }
    FLUIDTAB_INLINE double start(std::size_t interval) const { return knots[interval]; }
    FLUIDTAB_INLINE double width(std::size_t interval) const {
        return knots[interval + 1] - knots[interval];
    }
    FLUIDTAB_INLINE bool contains(double x) const { return x >= min() && x <= max(); }

    /// Values beyond an end belong to the end's interval. Any bit pattern gives a valid interval.
    FLUIDTAB_INLINE std::size_t interval_at(double x, std::uint64_t bucket) const {
        std::size_t interval = knot_index.buckets[bucket];
        if (FLUIDTAB_LIKELY(interval < KnotIndex::crowded)) {
            return interval + static_cast<std::size_t>(x >= knots[interval + 1]);
        }
        interval = x >= min() ? interval - KnotIndex::crowded : 0;
        while (interval + 1 < intervals() && x >= knots[interval + 1]) {
            ++interval;
        }
        return interval;
    }
    FLUIDTAB_INLINE Coordinate<double> locate(double x) const {
        const std::size_t interval = interval_at(x, knot_index.bucket(x));
        return {static_cast<std::uint32_t>(interval), x - knots[interval], width(interval)};
    }

    template <class Visitor>
    void for_each_array(Visitor& visit) {
        visit(knots);
        visit(knot_index.buckets);
    }
};

template <class Real>
FLUIDTAB_INLINE Real start_of(const Axis& axis, const Coordinate<Real>& at) {
    return gather<Real>([&](int n) { return axis.start(at.interval_of(n)); });
}

/// Sets the width of each lane's interval, and returns its start.
template <class Real>
FLUIDTAB_INLINE Real measure(const Axis& axis, Coordinate<Real>& at) {
    Real start;
    gather_two([&](int n) { return &axis.knots[at.interval_of(n)]; }, start, at.width);
    at.width = at.width - start;
    return start;
}

/// In place: a copy of the intervals would wait for each one's store.
template <class Real>
FLUIDTAB_INLINE void locate(const Axis& shared_axis, const Real& x, Coordinate<Real>& at) {
    if constexpr (lane_count<Real> == 1) {
        at = shared_axis.locate(x);
    } else {
        const Axis axis = shared_axis;  // which no store below can then change
        alignas(64) std::uint64_t buckets[lane_count<Real>];
        FLUIDTAB_KEEP_LOOP
        for (int n = 0; n < lane_count<Real>; ++n) {  // apart, so that it runs on whole vectors
            buckets[n] = axis.knot_index.bucket(lane(x, n));
        }
        const double* values = opaque(&lane(x, 0));
        const std::uint64_t* bucket = opaque(buckets);
        std::uint32_t* intervals = opaque(at.interval);
        FLUIDTAB_UNROLL
        for (int n = 0; n < lane_count<Real>; ++n) {
            intervals[n] = static_cast<std::uint32_t>(axis.interval_at(values[n], bucket[n]));
        }
        at.offset = x - measure(axis, at);
    }
}

template <class Real>
FLUIDTAB_INLINE Coordinate<Real> locate(const Axis& axis, const Real& x) {
    Coordinate<Real> at;
    locate(axis, x, at);
    return at;
}

template <class Real>
FLUIDTAB_INLINE LaneSet between(const Real& x, double low, double high) {
    return where(both(x >= low, x <= high));
}

template <class Real>
FLUIDTAB_INLINE LaneSet on_axis(const Axis& axis, const Real& x) {
    return between(x, axis.min(), axis.max());
}

}  // namespace fluidtab::core
