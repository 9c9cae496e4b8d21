// The search along an axis. It is always inlined, so the kernels may compile it for wider
// instruction sets.
#pragma once

#include "spline/layout.hpp"

namespace fluidtab::spline {

/// Marks a bucket that holds several breaks, or an end of the axis.
inline constexpr std::size_t crowded = 0x8000;

/// The leading bits of a positive double grow like its logarithm, which suits geometric breaks.
/// An origin far below the axis makes them grow evenly instead.
[[gnu::always_inline]] inline std::uint64_t bucket_key(const Ruler& axis, double x) noexcept {
    return __builtin_bit_cast(std::uint64_t, x - axis.origin) >> axis.shift;
}

/// NaN and values beyond either end fall in an end's bucket.
[[gnu::always_inline]] inline std::uint64_t bucket_of(const Ruler& axis, double x) noexcept {
    const std::uint64_t bucket = bucket_key(axis, x) - axis.first_key;
    return bucket < axis.last_bucket ? bucket : axis.last_bucket;
}

/// `entry` is that of x's bucket, which is not crowded. Takes no branch.
[[gnu::always_inline]] inline std::size_t step_from(const Ruler& axis, std::size_t entry,
                                                    double x) noexcept {
    return entry + static_cast<std::size_t>(x >= axis.ends[entry]);
}

/// Values beyond an end belong to the end's interval. Any bit pattern gives a valid interval.
[[gnu::always_inline]] inline Place find_place(const Ruler& axis, double x) noexcept {
    std::size_t interval = axis.buckets[bucket_of(axis, x)];
    if (interval < crowded) [[likely]] {
        interval = step_from(axis, interval, x);
    } else {
        for (interval = x >= axis.min ? interval - crowded : 0; x >= axis.ends[interval];) {
            ++interval;
        }
    }
    return {static_cast<std::uint32_t>(interval), x - axis.starts[interval]};
}

}  // namespace fluidtab::spline
