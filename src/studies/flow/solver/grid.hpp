// A structured grid between the axis y = 0 and a wall, and the flow on it.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "studies/flow/duct/profile.hpp"

namespace fluidtab::flow {

inline constexpr std::size_t max_cells = 2'000'000;

/// Cells (i,j), from `low` up to but not including `high`.
struct Box {
    std::array<int, 2> low;
    std::array<int, 2> high;

    /// Longer in one direction, by so many cells at each end.
    Box grown(int direction, int before, int after) const {
        Box box = *this;
        box.low[direction] -= before;
        box.high[direction] += after;
        return box;
    }
};

/// Columns of equal width, each cut into equal cells. One row makes a one-dimensional grid of
/// varying area. Every array has a place for each cell and for the ghosts around them, and holds
/// a face's value at the cell that follows the face.
class Grid {
public:
    /// Enough for a fourth-order difference of fourth-order gradients.
    static constexpr int ghosts = 4;

    struct Faces {
        std::vector<double> nx;  ///< the unit normal
        std::vector<double> ny;
        std::vector<double> area;  ///< m2 for each metre of depth
    };

    /// Throws RequestError unless there are 8 columns or more, 1 row or 4 or more, and at most
    /// max_cells.
    Grid(const Profile& wall, std::size_t columns, std::size_t rows);

    int columns() const { return columns_; }
    int rows() const { return rows_; }
    int dimensions() const { return rows_ > 1 ? 2 : 1; }
    Box cells() const { return {{0, 0}, {columns_, rows_}}; }
    bool is_straight() const { return is_straight_; }

    std::size_t size() const { return per_volume_.size(); }
    std::size_t at(int i, int j) const {
        return static_cast<std::size_t>(origin_ + i + j * stride(1));
    }
    std::ptrdiff_t stride(int direction) const {
        return direction == 0 ? 1 : columns_ + 2 * ghosts;
    }

    /// m; i and j count nodes, so a cell's centre is at i + 0.5 and j + 0.5.
    double x(double i) const { return start_ + i * width_; }
    double y(double i, double j) const;
    /// m, on a straight grid.
    double spacing(int direction) const { return direction == 0 ? width_ : heights_[0] / rows_; }

    const Faces& faces(int direction) const { return faces_[direction]; }
    const std::vector<double>& per_volume() const { return per_volume_; }

private:
    int columns_;
    int rows_;
    std::ptrdiff_t origin_;
    double start_;
    double width_;
    bool is_straight_;
    std::vector<double> heights_;  // of the wall, between the columns
    std::array<Faces, 2> faces_;
    std::vector<double> per_volume_;
};

/// Mass, momentum along x and y, and total energy.
using Conserved = std::array<std::vector<double>, 4>;

/// In the units of Property. mu and k are empty in an inviscid flow.
struct Field {
    std::vector<double> rho;
    std::vector<double> vx;
    std::vector<double> vy;
    std::vector<double> u;
    std::vector<double> p;
    std::vector<double> T;
    std::vector<double> c;
    std::vector<double> mu;
    std::vector<double> k;

    std::array<std::vector<double>*, 9> arrays() {
        return {&rho, &vx, &vy, &u, &p, &T, &c, &mu, &k};
    }
};

}  // namespace fluidtab::flow
