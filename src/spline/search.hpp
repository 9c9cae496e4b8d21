// The search along an axis. It is always inlined, so the kernels may compile it for wider
// instruction sets.
#pragma once

#include "spline/layout.hpp"

namespace fluidtab::spline {

/// The leading bits of a positive double grow like its logarithm, which suits geometric breaks.
/// An origin far below the axis makes them grow evenly instead.
[[gnu::always_inline]] inline std::uint64_t bucket_key(const Ruler& axis, double x) noexcept {
    return __builtin_bit_cast(std::uint64_t, x - axis.origin) >> axis.shift;
}

/// Values beyond an end belong to the end's interval. Any bit pattern gives a valid interval.
[[gnu::always_inline]] inline Place find_place(const Ruler& axis, double x) noexcept {
    const std::uint64_t bucket = bucket_key(axis, x > axis.min ? x : axis.min) - axis.first_key;
    std::size_t interval = axis.buckets[bucket < axis.last_bucket ? bucket : axis.last_bucket];
    // Nearly every bucket holds at most one break, so take that step without a branch.
    interval += static_cast<std::size_t>(x >= axis.ends[interval]);
    while (x >= axis.ends[interval])
        [[unlikely]] { ++interval; }
    return {static_cast<std::uint32_t>(interval), x - axis.starts[interval]};
}

}  // namespace fluidtab::spline
