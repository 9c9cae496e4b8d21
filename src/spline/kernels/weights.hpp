// The values and slopes of an interval's polynomials.
#pragma once

#include "spline/kernels/vectors.hpp"

namespace fluidtab::spline {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see kernels_body.hpp.

struct Weights {
    alignas(64) double at[lanes];
};

// Horner's rule on the first `Used` lanes of an interval's polynomials.
template <std::size_t Used = order>
inline Weights horner(const double* matrix, double t) {
    Weights values;
    for (std::size_t lane = 0; lane < Used; lane += width<Widest>) {
        auto sum = load<Widest>(matrix + degree * lanes + lane);
        for (std::size_t power = degree; power-- > 0;) {
            sum = sum * t + load<Widest>(matrix + power * lanes + lane);
        }
        store(values.at + lane, sum);
    }
    return values;
}

template <std::size_t Used = order>
inline Weights horner_slopes(const double* matrix, double t) {
    Weights slopes;
    for (std::size_t lane = 0; lane < Used; lane += width<Widest>) {
        auto sum = load<Widest>(matrix + degree * lanes + lane);
        auto slope = sum;
        for (std::size_t power = degree - 1; power > 0; --power) {
            sum = sum * t + load<Widest>(matrix + power * lanes + lane);
            slope = slope * t + sum;
        }
        store(slopes.at + lane, slope);
    }
    return slopes;
}

// The values of a spot's basis functions along both axes.
inline void weigh(const Net& net, const Spot& spot, Weights& x, Weights& y) {
    const double* x_matrix = net.x_basis + spot.ix * basis_size;
    const double* y_matrix = net.y_basis + spot.iy * basis_size;
    if constexpr (width<Widest> != 4) {
        x = horner(x_matrix, spot.dx);
        y = horner(y_matrix, spot.dy);
    } else {
        // One vector holds four. The sixth is a multiple of t^5, and all six sum to 1.
        const auto x_four = load<Double4>(horner<4>(x_matrix, spot.dx).at);
        const auto y_four = load<Double4>(horner<4>(y_matrix, spot.dy).at);
        const Double4 halves = __builtin_shufflevector(x_four, y_four, 0, 4, 2, 6) +
                               __builtin_shufflevector(x_four, y_four, 1, 5, 3, 7);
        constexpr std::size_t last = degree * lanes + degree;
        const Double2 t{spot.dx, spot.dy};
        const Double2 sixth = (t * t) * (t * t) * (t * Double2{x_matrix[last], y_matrix[last]});
        const Double2 fifth = (1 - sixth) - (__builtin_shufflevector(halves, halves, 0, 1) +
                                             __builtin_shufflevector(halves, halves, 2, 3));
        store(x.at, x_four);
        store(y.at, y_four);
        store(x.at + 4, __builtin_shufflevector(fifth, sixth, 0, 2));
        store(y.at + 4, __builtin_shufflevector(fifth, sixth, 1, 3));
    }
}

inline void curve(const double* pieces, const std::uint32_t* intervals, const double* offsets,
                  std::size_t count, BlockRow* out) {
    Weights sums[2][group];  // the values, and the slopes
    in_groups(count, [&](std::size_t first, std::size_t size) {
        for (std::size_t n = 0; n < size; ++n) {
            const double* matrix = pieces + intervals[first + n] * basis_size;
            sums[0][n] = horner<lanes>(matrix, offsets[first + n]);
            sums[1][n] = horner_slopes<lanes>(matrix, offsets[first + n]);
        }
        for (std::size_t row = 0; row < 2 * lanes; row += 4) {
            double* const rows[4] = {out[row], out[row + 1], out[row + 2], out[row + 3]};
            transpose(sums[row / lanes][0].at + row % lanes, lanes, size, rows, first);
        }
    });
}

}  // namespace
}  // namespace fluidtab::spline
