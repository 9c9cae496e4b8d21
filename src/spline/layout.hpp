// How splines lie in memory. Plain data only: the kernels include this file under wider
// instruction sets, and an inline function compiled there could replace the baseline one.
#pragma once

#include <cstddef>
#include <cstdint>

namespace fluidtab::spline {

inline constexpr std::size_t degree = 5;
inline constexpr std::size_t order = degree + 1;
inline constexpr std::size_t lanes = 8;  ///< doubles in a cache line
/// Doubles per interval, both in a basis ([power][function]) and in a curve ([power][channel]).
inline constexpr std::size_t basis_size = order * lanes;

/// Kernels work on at most this many states at a time, so their scratch data stay in L1.
inline constexpr std::size_t block_size = 128;
/// A state's number within its block. Not a byte, whose stores could alias any other data.
using Slot = std::uint16_t;

/// The coefficients of a tensor-product spline with several channels: [x node][y node][channel].
struct Net {
    const double* coefficients;
    const double* x_basis;
    const double* y_basis;
    std::size_t y_nodes;
};

/// What the search along an axis reads; see Axis.
struct Ruler {
    const double* starts;          ///< of each interval
    const double* ends;            ///< the last is NaN, which stops every search
    const std::uint16_t* buckets;  ///< the last interval that starts in an earlier bucket
    double min;
    double max;
    double origin;
    std::uint64_t shift;
    std::uint64_t first_key;
    std::uint64_t last_bucket;
};

/// A value's place on an axis.
struct Place {
    std::uint32_t interval;
    double offset;  ///< from the interval's start
};

/// Two axes, and a byte for each cell: [x interval][y interval].
struct Plane {
    Ruler x;
    Ruler y;
    const std::uint8_t* cells;
    std::size_t y_intervals;
};

/// A point in a net: its cell, and its distance from the cell's lower corner.
struct Spot {
    double dx;
    double dy;
    std::uint32_t ix;
    std::uint32_t iy;
};

}  // namespace fluidtab::spline
