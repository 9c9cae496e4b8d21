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

// The weights of a few states come first: their sums then start on loads that are ready, and more
// of their cache misses overlap.
inline constexpr std::size_t group = width<Widest> == 4 ? 4 : 8;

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

// Sets one axis of each spot. Returns whether any value lies beyond the axis.
template <double Spot::*Offset, std::uint32_t Spot::*Interval>
inline bool locate_along(const Ruler axis, const double* values, std::size_t count,
                         Spot* __restrict spots) {
    alignas(64) std::uint64_t buckets[block_size];
    for (std::size_t n = 0; n < count; ++n) {  // apart, so that it runs on whole vectors
        buckets[n] = bucket_of(axis, values[n]);
    }
    bool beyond = false;
    for (std::size_t n = 0; n < count; ++n) {
        const double value = values[n];
        std::size_t interval = axis.buckets[buckets[n]];
        if (interval < crowded) [[likely]] {
            interval = step_from(axis, interval, value);
        } else {
            interval = find_place(axis, value).interval;
            beyond |= !(value >= axis.min && value <= axis.max);
        }
        spots[n].*Offset = value - axis.starts[interval];
        spots[n].*Interval = static_cast<std::uint32_t>(interval);
    }
    return beyond;
}

inline std::size_t locate(const Plane& shared_plane, const double* x, const double* y,
                          std::size_t count, Spot* __restrict spots, std::uint8_t* __restrict cells,
                          Slot* __restrict unusual) {
    const Plane plane = shared_plane;
    const bool beyond_x = locate_along<&Spot::dx, &Spot::ix>(plane.x, x, count, spots);
    const bool beyond_y = locate_along<&Spot::dy, &Spot::iy>(plane.y, y, count, spots);
    for (std::size_t n = 0; n < count; ++n) {
        cells[n] = plane.cells[spots[n].ix * plane.y_intervals + spots[n].iy];
    }
    for (std::size_t n = 0; (beyond_x || beyond_y) && n < count; ++n) {
        if (!(x[n] >= plane.x.min && x[n] <= plane.x.max && y[n] >= plane.y.min &&
              y[n] <= plane.y.max)) {
            cells[n] = 0;
        }
    }
    // Apart too: these stores' addresses would wait for all the loads above.
    Slot* next = unusual;
    for (std::size_t n = 0; n < count; ++n) {
        *next = static_cast<Slot>(n);
        next += static_cast<std::size_t>(cells[n] != 1);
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

constexpr Kernels kernels_named(const char* name) noexcept {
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
