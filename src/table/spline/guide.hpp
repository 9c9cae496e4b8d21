// Coarse tables that start an iteration: one float at each corner of a surface's cells.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "base/spline_axis.hpp"
#include "table/file/archive.hpp"

namespace fluidtab {

/// Values on lines that run `along` one axis, one line per break of the axis `across`.
class Guide {
public:
    /// The archive and the axes must outlive it. Throws FileError.
    Guide(const Archive& archive, const std::string& name, const spline::Axis& across,
          const spline::Axis& along);

    const spline::Axis& across() const noexcept { return *across_; }
    const spline::Axis& along() const noexcept { return *along_; }

    /// The bilinear interpolant.
    double value(spline::Place across, spline::Place along) const noexcept {
        const float* corner = values_ + across.interval * line_size_ + along.interval;
        const double t = along.offset / along_->width(along.interval);
        const double near = corner[0] + t * (corner[1] - corner[0]);
        const double far = corner[line_size_] + t * (corner[line_size_ + 1] - corner[line_size_]);
        return near + across.offset / across_->width(across.interval) * (far - near);
    }

    /// For a guide that rises along its lines: where the interpolant reaches each target, or the
    /// nearer end. Takes at most spline::block_size states.
    void search(const spline::Place* across, const double* targets, std::size_t count,
                spline::Place* along) const noexcept;

private:
    const spline::Axis* across_;
    const spline::Axis* along_;
    std::size_t line_size_;
    const float* values_;
};

}  // namespace fluidtab
