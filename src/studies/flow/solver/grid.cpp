#include "studies/flow/solver/grid.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "fluidtab/error.hpp"

namespace fluidtab::flow {

Grid::Grid(const Profile& wall, std::size_t columns, std::size_t rows)
    : columns_(static_cast<int>(columns)),
      rows_(static_cast<int>(rows)),
      start_(wall.span().min),
      width_((wall.span().max - start_) / columns_) {
    if (columns < 8 || (rows != 1 && rows < ghosts) || rows > max_cells / columns) {
        throw RequestError("a grid has 8 columns or more, 1 row or 4 or more, and at most " +
                           std::to_string(max_cells) + " cells");
    }
    const int ghost_rows = rows_ > 1 ? ghosts : 0;
    origin_ = ghosts + ghost_rows * stride(1);
    per_volume_.resize(static_cast<std::size_t>((rows_ + 2 * ghost_rows) * stride(1)));
    for (int i = 0; i <= columns_; ++i) {
        heights_.push_back(wall(x(i)));
    }
    is_straight_ = std::count(heights_.begin(), heights_.end(), heights_[0]) == columns_ + 1;

    for (int direction = 0; direction < dimensions(); ++direction) {
        Faces& faces = faces_[direction];
        faces.nx = faces.ny = faces.area = per_volume_;
        const Box box = cells().grown(direction, 0, 1);
        for (int j = 0; j < box.high[1]; ++j) {
            for (int i = 0; i < box.high[0]; ++i) {
                const double Sx = direction == 0 ? heights_[i] / rows_ : y(i, j) - y(i + 1, j);
                const double Sy = direction == 0 ? 0 : width_;
                const double area = std::hypot(Sx, Sy);
                faces.nx[at(i, j)] = Sx / area;
                faces.ny[at(i, j)] = Sy / area;
                faces.area[at(i, j)] = area;
            }
        }
    }
    for (int j = 0; j < rows_; ++j) {
        for (int i = 0; i < columns_; ++i) {
            per_volume_[at(i, j)] = 1 / (width_ * y(i + 0.5, 1));
        }
    }
}

double Grid::y(double i, double j) const {
    const int column = std::min(static_cast<int>(i), columns_ - 1);
    return std::lerp(heights_[column], heights_[column + 1], i - column) * j / rows_;
}

}  // namespace fluidtab::flow
