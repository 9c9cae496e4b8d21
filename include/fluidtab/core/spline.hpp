// Quintic tensor-product B-splines of several channels, with their derivatives.
//
// A state's sums run on vectors of its channels, since lanes would each need a gather. The results
// then turn into lanes.
#pragma once

#include "fluidtab/core/axis.hpp"
#include "fluidtab/core/dual.hpp"

namespace fluidtab::core {

inline constexpr std::size_t degree = 5;
inline constexpr std::size_t order = degree + 1;
inline constexpr std::size_t row_size = 8;  ///< doubles in a cache line
/// Doubles per interval, both in a basis ([power][function]) and in a curve ([power][channel]).
inline constexpr std::size_t basis_size = order * row_size;

/// The number of B-splines, and so of coefficients, along an axis.
FLUIDTAB_INLINE constexpr std::size_t node_count(std::size_t intervals) {
    return intervals + degree;
}

/// The six B-splines that are not zero on each interval of an axis, as polynomials in the offset.
struct Basis {
    Array<double> rows;  ///< [interval][power][function], as in the file
    /// The same in half the cache lines: the middle four as [interval][power][4], and the factors
    /// of the outer two, which are multiples of (offset - width)^5 and offset^5.
    Array<double> middle;
    Array<double> outer;
};

/// Coefficients on a grid lie as [node of axis 0]...[node of the last axis][channel].
template <int Axes>
struct Grid {
    Axis axis[Axes];
    Basis basis[Axes];

    template <class Visitor>
    void for_each_array(Visitor& visit) {
        for (int n = 0; n < Axes; ++n) {
            axis[n].for_each_array(visit);
            visit(basis[n].rows);
            visit(basis[n].middle);
            visit(basis[n].outer);
        }
    }
};

template <class Real, int Axes = 2>
struct CellCoordinates {
    Coordinate<Real> along[Axes];
};

template <class Real>
FLUIDTAB_INLINE CellCoordinates<Real> locate(const Grid<2>& grid, const Real& x, const Real& y) {
    CellCoordinates<Real> cell;
    locate(grid.axis[0], x, cell.along[0]);
    locate(grid.axis[1], y, cell.along[1]);
    return cell;
}

/// Horner's rule on `Count` quintics, which lie as [power][Count]. Writes their values and their
/// first `Order` derivatives to `out`, as one row each. A state that is `Alone` gains from the
/// shorter chain of operations in Estrin's scheme.
template <int Order, int Count = row_size, bool Alone = true>
FLUIDTAB_INLINE void evaluate_rows(const double* piece, double offset, double* out) {
    using Row = Pack<Count>;
    const Row t = offset;
    const auto row = [&](int power) { return Row::load(piece + power * Count); };
    if constexpr (Order == 0 && Alone) {
        const Row square = t * t;
        ((row(0) + t * row(1)) + square * ((row(2) + t * row(3)) + square * (row(4) + t * row(5))))
            .store(out);
    } else {
        Row taylor[Order + 1];
        FLUIDTAB_UNROLL
        for (int n = 0; n <= Order; ++n) {
            taylor[n] = row(degree);
        }
        FLUIDTAB_UNROLL
        for (int step = 1; step <= int{degree}; ++step) {
            FLUIDTAB_UNROLL
            for (int n = Order; n > 0; --n) {
                taylor[n] = n < step ? taylor[n] * t + taylor[n - 1] : taylor[n];
            }
            taylor[0] = taylor[0] * t + row(int{degree} - step);
        }
        double factorial = 1;
        FLUIDTAB_UNROLL
        for (int n = 0; n <= Order; ++n) {
            (factorial * taylor[n]).store(out + n * Count);
            factorial *= n + 1;
        }
    }
}

/// The values of one axis's B-splines in each lane, with their first `Order` derivatives.
template <int Order, class Real>
struct AxisWeights {
    alignas(64) double middle[lane_count<Real>][Order + 1][4];
    Real outer[Order + 1][2];

    FLUIDTAB_INLINE void set(const Basis& basis, const Coordinate<Real>& at) {
        FLUIDTAB_UNROLL
        for (int n = 0; n < lane_count<Real>; ++n) {
            evaluate_rows<Order, 4, lane_count<Real> == 1>(
                &basis.middle[at.interval_of(n) * order * 4], lane(at.offset, n), &middle[n][0][0]);
        }
        Real factor[2];
        gather_two([&](int n) { return &basis.outer[2 * at.interval_of(n)]; }, factor[0],
                   factor[1]);
        FLUIDTAB_UNROLL
        for (int end = 0; end < 2; ++end) {
            const Real t = end == 0 ? at.offset - at.width : at.offset;
            const Real square = t * t;
            outer[0][end] = factor[end] * t * (square * square);
            if constexpr (Order > 0) {
                outer[1][end] = 5.0 * factor[end] * (square * square);
            }
            if constexpr (Order > 1) {
                outer[2][end] = 20.0 * factor[end] * t * square;
            }
        }
    }

    FLUIDTAB_INLINE double of(int n, int derivative, std::size_t function) const {
        return function % degree == 0 ? lane(outer[derivative][function / degree], n)
                                      : middle[n][derivative][function - 1];
    }
};

template <int Order, class Real, int Axes = 2>
struct Weights {
    AxisWeights<Order, Real> along[Axes];

    FLUIDTAB_INLINE Weights(const Grid<Axes>& grid, const CellCoordinates<Real, Axes>& cell) {
        FLUIDTAB_UNROLL
        for (int n = 0; n < Axes; ++n) {
            along[n].set(grid.basis[n], cell.along[n]);
        }
    }
};

/// Where a cell's nodes lie among the coefficients.
template <int Channels, int Axes>
struct Strides {
    std::size_t of[Axes];

    FLUIDTAB_INLINE explicit Strides(const Grid<Axes>& grid) {
        of[Axes - 1] = Channels;
        for (int axis = Axes - 1; axis > 0; --axis) {
            of[axis - 1] = of[axis] * node_count(grid.axis[axis].intervals());
        }
    }
    template <class Real>
    FLUIDTAB_INLINE std::size_t corner(const CellCoordinates<Real, Axes>& cell, int n) const {
        std::size_t position = 0;
        for (int axis = 0; axis < Axes; ++axis) {
            position += cell.along[axis].interval_of(n) * of[axis];
        }
        return position;
    }
};

/// Six nodes along the last axis, two to a pack: a spline in that axis alone.
template <int Channels>
struct Strip {
    using TwoNodes = Pack<2 * Channels>;
    TwoNodes nodes[order / 2];

    FLUIDTAB_INLINE void add(const double* row, const TwoNodes& weight, bool first) {
        FLUIDTAB_UNROLL
        for (std::size_t n = 0; n < order / 2; ++n) {
            const TwoNodes term = weight * TwoNodes::load(row + 2 * n * Channels);
            nodes[n] = first ? term : nodes[n] + term;
        }
    }

    template <class Along>
    FLUIDTAB_INLINE Pack<Channels> sum(const Along& weights, int n, int derivative) const {
        Pack<Channels> even = weights.of(n, derivative, 0) * half<0>(nodes[0]);
        Pack<Channels> odd = weights.of(n, derivative, 1) * half<1>(nodes[0]);
        FLUIDTAB_UNROLL
        for (std::size_t k = 1; k < order / 2; ++k) {
            even = even + weights.of(n, derivative, 2 * k) * half<0>(nodes[k]);
            odd = odd + weights.of(n, derivative, 2 * k + 1) * half<1>(nodes[k]);
        }
        return even + odd;
    }
};

/// The channels at a point, with their derivatives up to `Order` by the last two axes, x and y.
template <int Order, int Channels, class Real>
struct Partials {
    static constexpr int count = (Order + 1) * (Order + 2) / 2 * Channels;
    Real all[count];

    static FLUIDTAB_INLINE constexpr int position(int by_x, int by_y) {
        return ((by_x + by_y) * (by_x + by_y + 1) / 2 + by_y) * Channels;
    }

    template <class Number, int ByX = 0, int ByY = 0>
    FLUIDTAB_INLINE Number channel(int n) const {
        if constexpr (order_of<Number> == 0) {
            return all[position(ByX, ByY) + n];
        } else {
            using Inner = decltype(Number::value);
            return {channel<Inner, ByX, ByY>(n), channel<Inner, ByX + 1, ByY>(n),
                    channel<Inner, ByX, ByY + 1>(n)};
        }
    }
};

/// How many planes of 6 x 6 nodes a cell has.
FLUIDTAB_INLINE constexpr std::size_t plane_count(int axes) {
    return axes == 2 ? 1 : axes == 3 ? order : order * order;
}

template <int Order, int Channels, int Known, class Real, int Axes>
FLUIDTAB_INLINE Partials<Order, Channels, Real> evaluate(const Grid<Axes>& grid,
                                                         const Array<double>& coefficients,
                                                         const CellCoordinates<Real, Axes>& cell,
                                                         const Weights<Known, Real, Axes>& known) {
    const auto& weights =
        Order > 0 ? *opaque(&known) : known;  // from memory: the sums need every register
    static_assert(Axes >= 2 && Axes <= 4 && Order <= Known && Known <= 2);
    using Result = Partials<Order, Channels, Real>;
    const Strides<Channels, Axes> strides(grid);
    // A few lanes go row by row in step, since one alone leaves the multipliers waiting.
    constexpr int wanted = 8 / (Channels * (Order + 1));
    constexpr int together = lane_count < Real >> 1 && wanted > 1 ? wanted : 1;
    constexpr int x = Axes - 2;
    alignas(64) double records[lane_count<Real>][Result::count];
    for (int first = 0; first < lane_count<Real>; first += together) {
        Strip<Channels> strips[together][Order + 1];
        const double* rows[together];
        double factors[together];
        for (std::size_t plane = 0; plane < plane_count(Axes); ++plane) {
            FLUIDTAB_UNROLL
            for (int n = 0; n < together; ++n) {
                rows[n] = &coefficients[strides.corner(cell, first + n)];
                factors[n] = 1;
                for (std::size_t axis = 0, rest = plane; axis != x; ++axis, rest /= order) {
                    rows[n] += rest % order * strides.of[axis];
                    factors[n] *= weights.along[axis].of(first + n, 0, rest % order);
                }
            }
            FLUIDTAB_UNROLL
            for (std::size_t i = 0; i < order; ++i) {
                FLUIDTAB_UNROLL
                for (int n = 0; n < together; ++n) {
                    FLUIDTAB_UNROLL
                    for (int by_x = 0; by_x <= Order; ++by_x) {
                        strips[n][by_x].add(rows[n],
                                            factors[n] * weights.along[x].of(first + n, by_x, i),
                                            i == 0 && plane == 0);
                    }
                    rows[n] = opaque(rows[n] + strides.of[x]);
                }
            }
        }
        FLUIDTAB_UNROLL
        for (int n = 0; n < together; ++n) {
            FLUIDTAB_UNROLL
            for (int by_x = 0; by_x <= Order; ++by_x) {
                FLUIDTAB_UNROLL
                for (int by_y = 0; by_y <= Order - by_x; ++by_y) {
                    strips[n][by_x]
                        .sum(weights.along[x + 1], first + n, by_y)
                        .store(&records[first + n][Result::position(by_x, by_y)]);
                }
            }
        }
    }
    Result result;
    transpose<Result::count>(&records[0][0], result.all);
    return result;
}

/// Eight curves at one x, with their first `Order` derivatives.
template <int Order, class Real>
struct CurvePartials {
    Real all[(Order + 1) * row_size];

    /// Its `First`th derivative, with further ones as those of a Number whose dx is by x.
    template <class Number, int First = 0>
    FLUIDTAB_INLINE Number channel(int n) const {
        return of_x<Number, First>(all + n, row_size);
    }
};

/// `pieces` lie as [interval][power][channel].
template <int Order, class Real>
FLUIDTAB_INLINE CurvePartials<Order, Real> evaluate_curves(const Axis& axis,
                                                           const Array<double>& pieces,
                                                           const Real& x) {
    constexpr int count = (Order + 1) * int{row_size};
    const Coordinate<Real> at = locate(axis, x);
    alignas(64) double records[lane_count<Real>][count];
    for (int n = 0; n < lane_count<Real>; ++n) {
        evaluate_rows<Order>(&pieces[at.interval_of(n) * basis_size], lane(at.offset, n),
                             records[n]);
    }
    CurvePartials<Order, Real> result;
    transpose<count>(&records[0][0], result.all);
    return result;
}

/// A surface along one of its axes, within a cell: [power of the offset][channel] for each lane.
template <int Channels, class Real>
struct CellPolynomials {
    alignas(64) double of[lane_count<Real>][order][Channels];

    /// Sets lane n, for the line through `cell` along the axis `moving`.
    FLUIDTAB_INLINE void restrict_to_line(const Grid<2>& grid, const Array<double>& coefficients,
                                          const CellCoordinates<Real>& cell, int moving,
                                          const AxisWeights<0, Real>& across_weights, int n) {
        using Node = Pack<Channels>;
        const Strides<Channels, 2> strides(grid);
        const double* corner = &coefficients[strides.corner(cell, n)];
        const std::size_t along = strides.of[moving];
        const std::size_t across = strides.of[1 - moving];
        Node nodes[order];
        FLUIDTAB_UNROLL
        for (std::size_t i = 0; i < order; ++i) {
            const Node weight = across_weights.of(n, 0, i);
            FLUIDTAB_UNROLL
            for (std::size_t j = 0; j < order; ++j) {
                const Node term = weight * Node::load(corner + j * along);
                nodes[j] = i == 0 ? term : nodes[j] + term;
            }
            corner = opaque(corner + across);
        }
        // The last B-spline is a multiple of the fifth power alone.
        const double* basis =
            &grid.basis[moving].rows[cell.along[moving].interval_of(n) * basis_size];
        FLUIDTAB_UNROLL
        for (std::size_t power = 0; power < order; ++power) {
            Node sum = basis[power * row_size] * nodes[0];
            FLUIDTAB_UNROLL
            for (std::size_t j = 1; j < degree + power / degree; ++j) {
                sum = sum + basis[power * row_size + j] * nodes[j];
            }
            sum.store(of[n][power]);
        }
    }

    FLUIDTAB_INLINE void coefficients_of(int channel, Real (&powers)[order]) const {
        FLUIDTAB_UNROLL
        for (std::size_t power = 0; power < order; ++power) {
            powers[power] = gather<Real>([&](int n) { return of[n][power][channel]; });
        }
    }

    FLUIDTAB_INLINE Partials<0, Channels, Real> values(const Real& offset) const {
        alignas(64) double records[lane_count<Real>][Channels];
        FLUIDTAB_UNROLL
        for (int n = 0; n < lane_count<Real>; ++n) {
            evaluate_rows<0, Channels>(&of[n][0][0], lane(offset, n), records[n]);
        }
        Partials<0, Channels, Real> result;
        transpose<Channels>(&records[0][0], result.all);
        return result;
    }
};

}  // namespace fluidtab::core
