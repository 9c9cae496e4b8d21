// Where in the (rho,u) plane a potential may be asked. Beyond that it can give any state at all.
#pragma once

#include <algorithm>

#include "base/spline_axis.hpp"
#include "research/entropy/potential.hpp"
#include "table/file/archive.hpp"

namespace fluidtab::entropy {

/// The section "entropy.frame".
struct Frame {
    Box box;        ///< that the user chose; infinite if there is none
    Box reach;      ///< a little wider, so that a search can converge on the box's edge
    double margin;  ///< around the outline, J/kg
    /// The error, on the scales of the accuracy promise, that a state on the range's edge may have.
    double slack;
    double R;               ///< see Potential
    std::uint64_t partial;  ///< whether the box leaves out some of the range
};

/// Two polylines over density: the least and the greatest u of the range's single-phase states.
class Outline {
public:
    /// Reads the sections "entropy.*", which must outlive it. Throws FileError.
    explicit Outline(const Archive& archive);

    const Frame& frame() const noexcept { return frame_; }
    const spline::Axis& axis() const noexcept { return axis_; }
    Interval densities() const noexcept { return densities_; }

    /// The polylines at this density, or NaN. No state above `min` has two phases.
    Interval lines(double rho) const noexcept {
        const core::Coordinate<double> place = axis_.locate(rho);
        const double t = place.offset / axis_.width(place.interval);
        const Interval left = corners_[place.interval];
        const Interval right = corners_[place.interval + 1];
        return {mix(left.min, right.min, t), mix(left.max, right.max, t)};
    }
    /// The energies that may be asked between those lines.
    Interval energies(Interval lines) const noexcept {
        return {std::max(lines.min - frame_.margin, frame_.reach.u.min),
                std::min(lines.max + frame_.margin, frame_.reach.u.max)};
    }

    bool contains(Point point) const noexcept {
        return densities_.contains(point.rho) && energies(lines(point.rho)).contains(point.u);
    }
    /// True only if the outline and the box contain the point, and it is well clear of the dome.
    bool surely_single_phase(Point point) const noexcept {
        const Interval own = lines(point.rho);
        return densities_.contains(point.rho) && frame_.box.contains(point) &&
               point.u > own.min + frame_.margin && point.u <= own.max + frame_.margin;
    }
    /// Moves rho, and then u, as little as it takes. The outline may still lack that density.
    Point clamp(Point point) const noexcept;

private:
    Frame frame_;
    spline::Axis axis_;
    std::span<const Interval> corners_;
    Interval densities_;
};

}  // namespace fluidtab::entropy
