// A tensor-product spline fitted to scattered data by weighted least squares.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/spline_axis.hpp"
#include "base/spline_basis.hpp"

namespace fluidtab {

inline constexpr std::size_t max_channels = 6;
using ChannelValues = std::array<double, max_channels>;

struct Datum {
    double x;
    double y;
    double weight;  ///< multiplies the residuals of all channels
    ChannelValues values;
    /// If positive, `values` are derivatives by x, and count like the change over this length.
    double slope_length = 0;
};

enum class Node : std::uint8_t { unused, free, fixed };

struct TensorSpline {
    TensorSpline(std::span<const double> x_breaks, std::span<const double> y_breaks,
                 std::size_t channel_count);

    std::size_t x_nodes() const { return spline::node_count(x.intervals()); }
    std::size_t y_nodes() const { return spline::node_count(y.intervals()); }
    std::size_t node(std::size_t i, std::size_t j) const { return i * y_nodes() + j; }

    /// The 36 B-splines that are non-zero at a point.
    struct Stencil {
        std::array<std::size_t, spline::order * spline::order> nodes;
        std::array<double, spline::order * spline::order> weights;
    };
    enum class Of : std::uint8_t { value, x_slope, y_slope };
    Stencil stencil(double at_x, double at_y, Of what = Of::value) const;
    ChannelValues values(const Stencil& stencil) const;

    /// Frees the nodes that act on a cell.
    void use_cell(std::size_t i, std::size_t j);

    spline::Axis x;
    spline::Axis y;
    std::vector<double> x_basis;
    std::vector<double> y_basis;
    std::size_t channels;
    std::vector<Node> nodes;           ///< all unused at first
    std::vector<double> coefficients;  ///< [x node][y node][channel]
    /// Empty, or for each node a higher `smoothing` of the third difference along x that it starts.
    std::vector<double> x_smoothing;
};

/// The weights of the third divided difference of four nodes, scaled to unit length.
std::array<double, 4> third_difference(const spline::Axis& axis, std::size_t first_node);

/// Sets the coefficients of the free nodes. Data must lie in used cells, and fit quickest when
/// ordered by cell. Nodes with little or no data continue their neighbours smoothly, through a
/// penalty on third differences that has `smoothing` times the weight of the data nearby.
void fit_least_squares(TensorSpline& spline, std::span<const Datum> data, double smoothing,
                       const std::function<void()>& poll);

}  // namespace fluidtab
