// The interpolants on rectangular cells. Each reads its own sections, and throws FileError.
#pragma once

#include "base/spline_axis.hpp"
#include "research/plane/interpolant.hpp"
#include "research/plane/seed_points.hpp"

namespace fluidtab::plane {

/// Bilinear, between evenly spaced nodes.
std::unique_ptr<const Interpolant> open_uniform(const Archive& archive, const Info&,
                                                const SeedPoints&);

/// A bilinear (Order 2) or bicubic (Order 4) Bezier patch on each leaf of a quadtree.
template <std::size_t Order>
std::unique_ptr<const Interpolant> open_quadtree(const Archive& archive, const Info&,
                                                 const SeedPoints&);

/// A quadratic spline along both axes.
std::unique_ptr<const Interpolant> open_biquadratic(const Archive& archive, const Info&,
                                                    const SeedPoints&);

/// The quadratic B-splines that are not zero at `place`. The ends of `knots` count three times.
Weights<3> quadratic_weights(const spline::Axis& knots, core::Coordinate<double> place) noexcept;

}  // namespace fluidtab::plane
