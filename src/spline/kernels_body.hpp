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

// The weights of a few states come first: their sums then start on loads that are ready, and more
// of their cache misses overlap.
inline constexpr std::size_t group = 8;

// Calls body(first, size). Whole groups have a constant size, so that their loops unroll.
template <class Body>
[[gnu::flatten]] inline void in_groups(std::size_t count, Body body) {
    std::size_t first = 0;
    for (; first + group <= count; first += group) {
        body(first, group);
    }
    if (first < count) {
        body(first, count - first);
    }
}

template <std::size_t Channels, class Vector>
void values(const Net& shared_net, const Spot* spots, const Slot* slots, std::size_t count,
            double* const* out) {
    const Net net = shared_net;
    Weights x[group];
    Weights y[group];
    in_groups(count, [&](std::size_t first, std::size_t size) {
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
                out[channel][slot] = result[channel];
            }
        }
    });
}

inline std::size_t locate(const Plane& shared_plane, const double* x, const double* y,
                          std::size_t count, Spot* __restrict spots, std::uint8_t* __restrict cells,
                          Slot* __restrict unusual) {
    const Plane plane = shared_plane;
    alignas(64) std::uint64_t x_buckets[block_size];
    alignas(64) std::uint64_t y_buckets[block_size];
    for (std::size_t n = 0; n < count; ++n) {  // apart, so that it runs on whole vectors
        x_buckets[n] = bucket_of(plane.x, x[n]);
        y_buckets[n] = bucket_of(plane.y, y[n]);
    }
    Slot* next = unusual;
    for (std::size_t n = 0; n < count; ++n) {
        std::size_t i = plane.x.buckets[x_buckets[n]];
        std::size_t j = plane.y.buckets[y_buckets[n]];
        std::uint8_t byte = 0;
        if ((i | j) < crowded) [[likely]] {
            i = step_from(plane.x, i, x[n]);
            j = step_from(plane.y, j, y[n]);
            byte = plane.cells[i * plane.y_intervals + j];
        } else {
            i = find_place(plane.x, x[n]).interval;
            j = find_place(plane.y, y[n]).interval;
            const bool inside = x[n] >= plane.x.min && x[n] <= plane.x.max && y[n] >= plane.y.min &&
                                y[n] <= plane.y.max;
            byte = inside ? plane.cells[i * plane.y_intervals + j] : 0;
        }
        spots[n] = {x[n] - plane.x.starts[i], y[n] - plane.y.starts[j],
                    static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(j)};
        cells[n] = byte;
        *next = static_cast<Slot>(n);
        next += static_cast<std::size_t>(byte != 1);
    }
    return static_cast<std::size_t>(next - unusual);
}

// Writes four numbers of each of `count` states, `stride` apart, into four columns at `first`.
inline void transpose(const double* from, std::size_t stride, std::size_t count,
                      double* const* columns, std::size_t first) {
    std::size_t n = 0;
#if defined(__AVX2__)
    for (; n + 4 <= count; n += 4) {
        const double* state = from + n * stride;
        const auto a = load<Double4>(state);
        const auto b = load<Double4>(state + stride);
        const auto c = load<Double4>(state + 2 * stride);
        const auto d = load<Double4>(state + 3 * stride);
        const Double4 front[2] = {__builtin_shufflevector(a, b, 0, 4, 2, 6),
                                  __builtin_shufflevector(a, b, 1, 5, 3, 7)};
        const Double4 back[2] = {__builtin_shufflevector(c, d, 0, 4, 2, 6),
                                 __builtin_shufflevector(c, d, 1, 5, 3, 7)};
        for (std::size_t k = 0; k < 2; ++k) {
            store(columns[k] + first + n, __builtin_shufflevector(front[k], back[k], 0, 1, 4, 5));
            store(columns[k + 2] + first + n,
                  __builtin_shufflevector(front[k], back[k], 2, 3, 6, 7));
        }
    }
#endif
    for (; n < count; ++n) {
        for (std::size_t k = 0; k < 4; ++k) {
            columns[k][first + n] = from[n * stride + k];
        }
    }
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
        for (std::size_t n = 0; n < size; ++n) {
            if (const Spot& spot = spots[first + n]; (cells[first + n] & 1) != 0) [[likely]] {
                x[n] = horner(net.x_basis + spot.ix * basis_size, spot.dx);
                y[n] = horner(net.y_basis + spot.iy * basis_size, spot.dy);
            }
        }
        for (std::size_t n = 0; n < size; ++n) {
            double* result = results + n * channels;
            if ((cells[first + n] & 1) != 0) [[likely]] {
                Strip<channels, Widest>(net, spots[first + n], x[n]).reduce(y[n], result);
            } else {
                __builtin_memset(result, 0, channels * sizeof(double));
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

// A cell's nodes of one channel, summed across the line with these weights.
inline void sum_across(const Net& net, const Spot& spot, std::size_t channel, bool along_y,
                       const Weights& weights, double* nodes) {
    constexpr std::size_t channels = 4;
    if (along_y) {
        const Strip<channels, Widest> strip(net, spot, weights);
        alignas(64) double all[order * channels];
        __builtin_memcpy(all, strip.parts, sizeof all);
        for (std::size_t j = 0; j < order; ++j) {
            nodes[j] = all[j * channels + channel];
        }
        return;
    }
    for (std::size_t i = 0; i < order; ++i) {
        const double* row =
            net.coefficients + ((spot.ix + i) * net.y_nodes + spot.iy) * channels + channel;
        double sum = 0;
        for (std::size_t j = 0; j < order; ++j) {
            sum += weights.at[j] * row[j * channels];
        }
        nodes[i] = sum;
    }
}

inline void line(const Net& shared_net, std::size_t channel, bool along_y, const Spot* spots,
                 const Slot* slots, std::size_t count, BlockRow* out) {
    const Net net = shared_net;
    Weights across[group];
    Weights nodes[group];
    in_groups(count, [&](std::size_t first, std::size_t size) {
        for (std::size_t n = 0; n < size; ++n) {
            const Spot& spot = spots[slots[first + n]];
            across[n] = along_y ? horner(net.x_basis + spot.ix * basis_size, spot.dx)
                                : horner(net.y_basis + spot.iy * basis_size, spot.dy);
        }
        for (std::size_t n = 0; n < size; ++n) {
            sum_across(net, spots[slots[first + n]], channel, along_y, across[n], nodes[n].at);
        }
        for (std::size_t n = 0; n < size; ++n) {
            const Spot& spot = spots[slots[first + n]];
            const double* row =
                along_y ? net.y_basis + spot.iy * basis_size : net.x_basis + spot.ix * basis_size;
            const double* node = nodes[n].at;
            for (std::size_t power = 0; power < order; ++power, row += lanes) {
                const Double2 sum = load<Double2>(node) * load<Double2>(row) +
                                    load<Double2>(node + 2) * load<Double2>(row + 2) +
                                    load<Double2>(node + 4) * load<Double2>(row + 4);
                out[power][first + n] = sum[0] + sum[1];
            }
        }
    });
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

constexpr Kernels kernels_named(const char* name) {
    return {name,
            values<4, Widest>,
            values<2, Double2>,
            gradients<4, Widest>,
            gradients<2, Double2>,
            locate,
            sweep,
            point<4, Widest>,
            curve,
            line,
            roots};
}

}  // namespace
}  // namespace fluidtab::spline
