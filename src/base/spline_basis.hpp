// Quintic B-splines on clamped knots, as one polynomial per interval and function.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "fluidtab/core/spline.hpp"

namespace fluidtab::spline {

using core::basis_size;
using core::degree;
using core::node_count;
using core::order;
using core::row_size;

/// Knot `index` of the clamped sequence, which repeats each end `order` times. B-spline n is
/// non-zero between knots n and n + order.
double knot(std::span<const double> breaks, std::size_t index);

/// The Greville abscissa: where coefficient `node` acts, and a straight line's value there.
double node_position(std::span<const double> breaks, std::size_t node);

/// One matrix of `basis_size` doubles per interval. Entry [power][n] multiplies offset^power in
/// B-spline interval + n.
std::vector<double> basis_matrices(std::span<const double> breaks);

/// Those matrices as core::Basis reads them for a look-up.
struct CompactBasis {
    std::vector<double> middle;
    std::vector<double> outer;

    explicit CompactBasis(std::span<const double> matrices);
};

/// The B-splines that are non-zero on an interval, at `offset` from its start.
std::array<double, order> basis_values(std::span<const double> matrices, std::size_t interval,
                                       double offset);

/// Their derivatives.
std::array<double, order> basis_slopes(std::span<const double> matrices, std::size_t interval,
                                       double offset);

/// The coefficient at `node` that reproduces the polynomial with Bezier points `bezier` on
/// [from, to]: its blossom at the node's inner knots.
double blossom(std::array<double, order> bezier, double from, double to,
               std::span<const double> breaks, std::size_t node);

}  // namespace fluidtab::spline
