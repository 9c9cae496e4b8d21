// The kernels, in the compiler's vector types. Each kernels_*.cpp compiles this file for its own
// instruction set, so everything here has internal linkage and calls no library function.
#pragma once

#include "spline/kernels.hpp"
#include "spline/search.hpp"

namespace fluidtab::spline {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see above.

using Double2 = double __attribute__((vector_size(16)));
using Double4 = double __attribute__((vector_size(32)));
#if defined(__AVX512F__)
using Double8 = double __attribute__((vector_size(64)));
using Widest = Double8;
#elif defined(__AVX2__)
using Widest = Double4;
#else
using Widest = Double2;
#endif

template <class Vector>
inline constexpr std::size_t width = sizeof(Vector) / sizeof(double);

template <class Vector>
inline Vector load(const double* from) {
    Vector vector;
    __builtin_memcpy(&vector, from, sizeof vector);
    return vector;
}

template <class Vector>
inline void store(double* to, Vector vector) {
    __builtin_memcpy(to, &vector, sizeof vector);
}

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

// A cell's 6 x 6 nodes summed along x: a spline in y alone, as [y node][channel].
template <std::size_t Channels, class Vector>
struct Strip {
    static constexpr std::size_t size = order * Channels / width<Vector>;
    Vector parts[size];

    Strip(const Net& net, const Spot& spot, const Weights& x) {
        const double* row = net.coefficients + (spot.ix * net.y_nodes + spot.iy) * Channels;
        for (std::size_t part = 0; part < size; ++part) {
            parts[part] = x.at[0] * load<Vector>(row + part * width<Vector>);
        }
        for (std::size_t i = 1; i < order; ++i) {
            row += net.y_nodes * Channels;
            for (std::size_t part = 0; part < size; ++part) {
                parts[part] += x.at[i] * load<Vector>(row + part * width<Vector>);
            }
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
            Vector sum = y.at[0] * parts[part];
            for (std::size_t j = 1; j < order; ++j) {
                sum += y.at[j] * parts[j * per_node + part];
            }
            store(out + part * width<Vector>, sum);
        }
    }
};

template <std::size_t Channels, class Vector>
inline void point(const Net& net, const Spot& spot, double* out) {
    const Weights x = horner(net.x_basis + spot.ix * basis_size, spot.dx);
    const Weights y = horner(net.y_basis + spot.iy * basis_size, spot.dy);
    Strip<Channels, Vector>(net, spot, x).reduce(y, out);
}

// The weights of a whole list come first: the sums then start on loads that are ready, and more
// of their cache misses overlap.
template <std::size_t Channels, class Vector>
void values(const Net& shared_net, const Spot* spots, const Slot* slots, std::size_t count,
            double* const* out) {
    const Net net = shared_net;
    double* columns[Channels];
    for (std::size_t channel = 0; channel < Channels; ++channel) {
        columns[channel] = out[channel];
    }
    constexpr std::size_t group = 32;
    Weights x[group];
    Weights y[group];
    for (std::size_t first = 0; first < count; first += group) {
        const std::size_t size = count - first < group ? count - first : group;
        for (std::size_t n = 0; n < size; ++n) {
            const Spot& spot = spots[slots[first + n]];
            x[n] = horner(net.x_basis + spot.ix * basis_size, spot.dx);
            y[n] = horner(net.y_basis + spot.iy * basis_size, spot.dy);
        }
        for (std::size_t n = 0; n < size; ++n) {
            const Slot slot = slots[first + n];
            double result[Channels];
            Strip<Channels, Vector>(net, spots[slot], x[n]).reduce(y[n], result);
            for (std::size_t channel = 0; channel < Channels; ++channel) {
                columns[channel][slot] = result[channel];
            }
        }
    }
}

// A state takes three steps, each a long chain of dependent instructions. One pass of the loop
// takes each step for a different state, so the search runs while the sums wait for memory.
inline void sweep(const Net& shared_net, const Plane& shared_plane, const double* x,
                  const double* y, std::size_t count, Spot* spots, std::uint8_t* cells,
                  double* const* out) {
    constexpr std::size_t channels = 4;
    constexpr std::size_t lag = 3;
    constexpr std::size_t ring = 4;
    const Net net = shared_net;
    const Plane plane = shared_plane;
    double* const columns[channels] = {out[0], out[1], out[2], out[3]};
    Weights x_weights[ring];
    Weights y_weights[ring];
    for (std::size_t step = 0; step < count + 2 * lag; ++step) {
        if (const std::size_t n = step; n < count) {
            const Place i = find_place(plane.x, x[n]);
            const Place j = find_place(plane.y, y[n]);
            spots[n] = {i.offset, j.offset, i.interval, j.interval};
            const bool inside =
                i.offset >= 0 && x[n] <= plane.x.max && j.offset >= 0 && y[n] <= plane.y.max;
            cells[n] = inside ? plane.cells[i.interval * plane.y_intervals + j.interval] : 0;
        }
        if (const std::size_t n = step - lag; n < count && (cells[n] & 1) != 0) {
            x_weights[n % ring] = horner(net.x_basis + spots[n].ix * basis_size, spots[n].dx);
            y_weights[n % ring] = horner(net.y_basis + spots[n].iy * basis_size, spots[n].dy);
        }
        if (const std::size_t n = step - 2 * lag; n < count && (cells[n] & 1) != 0) {
            double result[channels];
            Strip<channels, Widest>(net, spots[n], x_weights[n % ring])
                .reduce(y_weights[n % ring], result);
            for (std::size_t channel = 0; channel < channels; ++channel) {
                columns[channel][n] = result[channel];
            }
        }
    }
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

inline void curve(const double* pieces, const std::uint32_t* intervals, const double* offsets,
                  std::size_t count, BlockRow* out) {
    for (std::size_t n = 0; n < count; ++n) {
        const double* matrix = pieces + intervals[n] * basis_size;
        const Weights value = horner<lanes>(matrix, offsets[n]);
        const Weights slope = horner_slopes<lanes>(matrix, offsets[n]);
        for (std::size_t channel = 0; channel < lanes; ++channel) {
            out[channel][n] = value.at[channel];
            out[lanes + channel][n] = slope.at[channel];
        }
    }
}

inline void line(const Net& net, std::size_t channel, bool along_y, const Spot* spots,
                 const Slot* slots, std::size_t count, BlockRow* out) {
    constexpr std::size_t channels = 4;
    for (std::size_t n = 0; n < count; ++n) {
        const Spot& spot = spots[slots[n]];
        const double* x_matrix = net.x_basis + spot.ix * basis_size;
        const double* y_matrix = net.y_basis + spot.iy * basis_size;

        alignas(64) double nodes[order * channels];
        if (along_y) {
            const Strip<channels, Widest> strip(net, spot, horner(x_matrix, spot.dx));
            __builtin_memcpy(nodes, strip.parts, sizeof nodes);
        } else {
            const Weights y = horner(y_matrix, spot.dy);
            for (std::size_t i = 0; i < order; ++i) {
                const double* row =
                    net.coefficients + ((spot.ix + i) * net.y_nodes + spot.iy) * channels + channel;
                double sum = 0;
                for (std::size_t j = 0; j < order; ++j) {
                    sum += y.at[j] * row[j * channels];
                }
                nodes[i * channels + channel] = sum;
            }
        }

        const double* matrix = along_y ? y_matrix : x_matrix;
        Double2 pairs[order / 2];
        for (std::size_t pair = 0; pair < order / 2; ++pair) {
            pairs[pair] = Double2{nodes[2 * pair * channels + channel],
                                  nodes[(2 * pair + 1) * channels + channel]};
        }
        for (std::size_t power = 0; power < order; ++power) {
            const double* row = matrix + power * lanes;
            const Double2 sum = pairs[0] * load<Double2>(row) + pairs[1] * load<Double2>(row + 2) +
                                pairs[2] * load<Double2>(row + 4);
            out[power][n] = sum[0] + sum[1];
        }
    }
}

inline void roots(const BlockRow* __restrict polynomials, std::size_t count,
                  double* __restrict offsets, double* __restrict steps, double* __restrict slopes) {
    constexpr int newton_steps = 4;  // from 1 % of a cell, three reach round-off and one proves it
    for (int iteration = 0; iteration < newton_steps; ++iteration) {
        for (std::size_t n = 0; n < count; ++n) {
            double value = polynomials[degree][n];
            double slope = 0;
            for (std::size_t power = degree; power-- > 0;) {
                slope = slope * offsets[n] + value;
                value = value * offsets[n] + polynomials[power][n];
            }
            slopes[n] = slope;
            steps[n] = value / slope;
            offsets[n] -= steps[n];
        }
    }
}

constexpr Kernels kernels_named(const char* name) {
    return {name,
            values<4, Widest>,
            values<2, Double2>,
            gradients<4, Widest>,
            gradients<2, Double2>,
            sweep,
            point<4, Widest>,
            curve,
            line,
            roots};
}

}  // namespace
}  // namespace fluidtab::spline
