// Chooses the grid on which another program's interpolation stays within limits.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "export/format.hpp"

namespace fluidtab::exporting {

enum class Interpolation : std::uint8_t {
    bilinear,
    triangles,  ///< two a cell, which share the diagonal from its lowest corner to its highest
};

/// Something whose error counts.
struct Quantity {
    std::string name;
    Output output;
};

/// How an interpolated record compares with the table.
struct Verdict {
    double p = no_value;         ///< Pa
    double T = no_value;         ///< K
    std::vector<double> errors;  ///< one per quantity, on its scale
};

using Point = std::array<double, 2>;

/// Each node holds a record of numbers, which includes its physical coordinates. An interpolated
/// record thus says where it is, and x and y may be any convenient coordinates.
struct GridProblem {
    std::string pair;  ///< for the report: "p,T"
    std::vector<Quantity> quantities;
    std::size_t record_size = 0;
    std::vector<double> x;  ///< the first nodes, which stay unless the grid is uniform
    std::vector<double> y;
    Interpolation interpolation = Interpolation::bilinear;
    bool uniform = false;

    std::function<void(Point at, std::span<double> record)> fill;
    /// False for a place where the export promises nothing.
    std::function<bool(std::span<const double> record, Verdict& verdict)> judge;
    /// Optional: takes a number from 0 to 1 to a point on the edge of such places, or to NaN.
    std::function<Point(double)> edge;
};

struct NodeGrid {
    std::vector<double> x;
    std::vector<double> y;
    std::size_t record_size = 0;
    std::vector<double> records;  ///< [x][y][record]
    Accuracy accuracy;

    std::span<const double> record(std::size_t i, std::size_t j) const {
        return {&records[(i * y.size() + j) * record_size], record_size};
    }
};

/// From the option "max_nodes".
double max_nodes(const Task& task);

/// Refines until the limits are met, or the grid has max_nodes().
NodeGrid choose_grid(const Task& task, const GridProblem& problem);

/// The error of `value` on the scale of docs/accuracy.md. For p, pass a scale of your own.
double scaled_error(Output output, double value, double exact, const FluidConstants& fluid);

/// `intervals` + 1 nodes, with exact ends.
std::vector<double> even_nodes(Interval range, std::size_t intervals);
std::vector<double> geometric_nodes(Interval range, std::size_t intervals);
/// Adds `node` if it lies between the ends and is not very close to another.
void insert_node(std::vector<double>& nodes, double node);

}  // namespace fluidtab::exporting
