// A surface's values and gradients: weighted sums of a cell's nodes.
#pragma once

#include "spline/kernels/weights.hpp"

namespace fluidtab::spline {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see kernels_body.hpp.

// A cell's 6 x 6 nodes summed along x: a spline in y alone, as [y node][channel].
template <std::size_t Channels, class Vector>
struct Strip {
    static constexpr std::size_t size = order * Channels / width<Vector>;
    Vector parts[size];

    Strip() = default;
    Strip(const Net& net, const Spot& spot, const Weights& x) {
        for (std::size_t i = 0; i < order; ++i) {
            add_row(net, spot, x, i);
        }
    }

    void add_row(const Net& net, const Spot& spot, const Weights& x, std::size_t i) {
        const double* row = net.coefficients + (spot.ix * net.y_nodes + spot.iy) * Channels +
                            i * net.y_nodes * Channels;
        for (std::size_t part = 0; part < size; ++part) {
            const Vector term = x.at[i] * load<Vector>(row + part * width<Vector>);
            parts[part] = i == 0 ? term : parts[part] + term;
        }
    }

    // Sums along y, and writes one value per channel.
    void reduce(const Weights& y, double* out) const {
#if defined(__AVX512F__)
        if constexpr (width<Vector> == 2 * Channels) {  // two nodes to a vector
            const auto w = load<Double8>(y.at);
            const Double8 sum = parts[0] * __builtin_shufflevector(w, w, 0, 0, 0, 0, 1, 1, 1, 1) +
                                parts[1] * __builtin_shufflevector(w, w, 2, 2, 2, 2, 3, 3, 3, 3) +
                                parts[2] * __builtin_shufflevector(w, w, 4, 4, 4, 4, 5, 5, 5, 5);
            store(out, __builtin_shufflevector(sum, sum, 0, 1, 2, 3) +
                           __builtin_shufflevector(sum, sum, 4, 5, 6, 7));
            return;
        }
#endif
        constexpr std::size_t per_node = Channels / width<Vector>;
        for (std::size_t part = 0; part != per_node; ++part) {
            const auto pair = [&](std::size_t j) {
                return y.at[j] * parts[j * per_node + part] +
                       y.at[j + 1] * parts[(j + 1) * per_node + part];
            };
            store(out + part * width<Vector>, pair(0) + pair(2) + pair(4));
        }
    }
};

template <std::size_t Channels, class Vector>
inline void point(const Net& net, const Spot& spot, double* out) {
    Weights x;
    Weights y;
    weigh(net, spot, x, y);
    Strip<Channels, Vector>(net, spot, x).reduce(y, out);
}

template <std::size_t Channels, class Vector>
void values(const Net& shared_net, const Spot* spots, const Slot* slots, std::size_t count,
            double* const* out) {
    const Net net = shared_net;
    Weights x[group];
    Weights y[group];
    in_groups(count, [&](std::size_t first, std::size_t size) {
        for (std::size_t n = 0; n < size; ++n) {
            weigh(net, spots[slots[first + n]], x[n], y[n]);
        }
        for (std::size_t n = 0; n < size; ++n) {
            const Slot slot = slots[first + n];
            double result[Channels];
            Strip<Channels, Vector>(net, spots[slot], x[n]).reduce(y[n], result);
            for (std::size_t channel = 0; channel < Channels; ++channel) {
                out[channel][slot] = result[channel];
            }
        }
    });
}

// Two states row by row in step, since one alone leaves the multipliers waiting for results.
inline void sum_two(const Net& net, const Spot* spots, const Weights* x, const Weights* y,
                    double* out) {
    Strip<4, Widest> strips[2];
#pragma GCC unroll 6
    for (std::size_t i = 0; i < order; ++i) {
        strips[0].add_row(net, spots[0], x[0], i);
        strips[1].add_row(net, spots[1], x[1], i);
    }
    strips[0].reduce(y[0], out);
    strips[1].reduce(y[1], out + 4);
}

// Each group writes its own outputs, so that those stores wait for memory during the next one.
inline void sweep(const Net& shared_net, const Spot* spots, const std::uint8_t* cells,
                  std::size_t count, double* const* out) {
    constexpr std::size_t channels = 4;
    const Net net = shared_net;
    double* const columns[channels] = {out[0], out[1], out[2], out[3]};
    Weights x[group];
    Weights y[group];
    alignas(64) double results[group * channels];
    in_groups(count, [&](std::size_t first, std::size_t size) {
        unsigned all_fitted = size == group ? 1 : 0;
        for (std::size_t n = 0; n < size; ++n) {
            all_fitted &= cells[first + n];
        }
        if (all_fitted != 0) [[likely]] {
            for (std::size_t n = 0; n < group; ++n) {
                weigh(net, spots[first + n], x[n], y[n]);
            }
            for (std::size_t n = 0; n < group; n += 2) {
                sum_two(net, spots + first + n, x + n, y + n, results + n * channels);
            }
        } else {
            __builtin_memset(results, 0, sizeof results);
            for (std::size_t n = 0; n < size; ++n) {
                if ((cells[first + n] & 1) != 0) {
                    point<channels, Widest>(net, spots[first + n], results + n * channels);
                }
            }
        }
        transpose(results, channels, size, columns, first);
    });
}

template <std::size_t Channels, class Vector>
void gradients(const Net& net, const Spot* spots, const Slot* slots, std::size_t count,
               double* const* out) {
    for (std::size_t n = 0; n < count; ++n) {
        const Slot slot = slots[n];
        const Spot& spot = spots[slot];
        const double* x_matrix = net.x_basis + spot.ix * basis_size;
        const double* y_matrix = net.y_basis + spot.iy * basis_size;
        const Weights y = horner(y_matrix, spot.dy);
        const Strip<Channels, Vector> strip(net, spot, horner(x_matrix, spot.dx));
        const Strip<Channels, Vector> x_slope(net, spot, horner_slopes(x_matrix, spot.dx));

        double result[3 * Channels];
        strip.reduce(y, result);
        x_slope.reduce(y, result + Channels);
        strip.reduce(horner_slopes(y_matrix, spot.dy), result + 2 * Channels);
        for (std::size_t column = 0; column < 3 * Channels; ++column) {
            out[column][slot] = result[column];
        }
    }
}

}  // namespace
}  // namespace fluidtab::spline
