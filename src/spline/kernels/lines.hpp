// A surface along one axis as a polynomial, and its root: the core of the inverse pairs.
#pragma once

#include "spline/kernels/weights.hpp"

namespace fluidtab::spline {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see kernels_body.hpp.

template <bool AlongY>
inline void line_along(const Net net, std::size_t channel, const Spot* spots, const Slot* slots,
                       std::size_t count, BlockRow* out) {
    constexpr std::size_t channels = 4;
    const std::size_t step_across = AlongY ? net.y_nodes * channels : channels;
    const std::size_t step_along = AlongY ? channels : net.y_nodes * channels;
    Weights across[group];
    Double2 nodes[group][order / 2];  // of the channel, summed across the line
    in_groups(count, [&](std::size_t first, std::size_t size) {
        for (std::size_t n = 0; n < size; ++n) {
            const Spot& spot = spots[slots[first + n]];
            across[n] = AlongY ? horner(net.x_basis + spot.ix * basis_size, spot.dx)
                               : horner(net.y_basis + spot.iy * basis_size, spot.dy);
        }
        for (std::size_t n = 0; n < size; ++n) {
            const Spot& spot = spots[slots[first + n]];
            const double* corner =
                net.coefficients + (spot.ix * net.y_nodes + spot.iy) * channels + channel;
            Double2 sums[order / 2] = {};
            for (std::size_t i = 0; i < order; ++i) {
                for (std::size_t pair = 0; pair < order / 2; ++pair) {
                    const double* node = corner + i * step_across + 2 * pair * step_along;
                    sums[pair] += across[n].at[i] * Double2{node[0], node[step_along]};
                }
            }
            __builtin_memcpy(nodes[n], sums, sizeof sums);
        }
        for (std::size_t n = 0; n < size; ++n) {
            const Spot& spot = spots[slots[first + n]];
            const double* row =
                AlongY ? net.y_basis + spot.iy * basis_size : net.x_basis + spot.ix * basis_size;
            for (std::size_t power = 0; power < order; ++power, row += lanes) {
                const Double2 sum = nodes[n][0] * load<Double2>(row) +
                                    nodes[n][1] * load<Double2>(row + 2) +
                                    nodes[n][2] * load<Double2>(row + 4);
                out[power][first + n] = sum[0] + sum[1];
            }
        }
    });
}

inline void line(const Net& net, std::size_t channel, bool along_y, const Spot* spots,
                 const Slot* slots, std::size_t count, BlockRow* out) {
    (along_y ? line_along<true> : line_along<false>)(net, channel, spots, slots, count, out);
}

template <class Real>
inline void newton_step(const BlockRow* polynomials, std::size_t n, double* offsets, double* steps,
                        double* slopes) {
    const auto t = load<Real>(offsets + n);
    auto value = load<Real>(polynomials[degree] + n);
    Real slope{};
    for (std::size_t power = degree; power-- > 0;) {
        slope = slope * t + value;
        value = value * t + load<Real>(polynomials[power] + n);
    }
    const Real step = value / slope;
    store(slopes + n, slope);
    store(steps + n, step);
    store(offsets + n, t - step);
}

inline void roots(const BlockRow* polynomials, std::size_t count, double* offsets, double* steps,
                  double* slopes) {
    constexpr int newton_steps = 4;  // from 1 % of a cell, three reach round-off and one proves it
    for (int iteration = 0; iteration < newton_steps; ++iteration) {
        std::size_t n = 0;
        for (; n + width<Widest> <= count; n += width<Widest>) {
            newton_step<Widest>(polynomials, n, offsets, steps, slopes);
        }
        for (; n < count; ++n) {
            newton_step<double>(polynomials, n, offsets, steps, slopes);
        }
    }
}

}  // namespace
}  // namespace fluidtab::spline
