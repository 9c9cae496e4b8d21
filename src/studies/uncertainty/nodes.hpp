// What uncertain values at the nodes of an even grid do to the values between them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace fluidtab::flow {

/// The number is that of the nodes along each axis which the polynomial passes through.
enum class Interpolant : std::uint8_t { bilinear = 2, bicubic = 4 };

struct UncertainNodes {
    std::size_t columns;  ///< each at least the interpolant's number
    std::size_t rows;
    std::vector<double> values;      ///< node (i,j) is at i * rows + j
    std::vector<double> deviations;  ///< the standard ones
    /// Between neighbours, from 0 to 1. Nodes d spacings apart have this to the power d.
    double correlation = 0;
};

struct Interpolated {
    double value;
    double variance;  ///< w' C w, for the weights w and the nodes' covariance C
};

/// At (i,j), which count nodes and may have fractions.
Interpolated interpolate(const UncertainNodes& nodes, Interpolant interpolant, double i, double j);

}  // namespace fluidtab::flow
