// The sheets on rectangular cells. Each reads its own sections, and throws FileError.
#pragma once

#include "spline/axis.hpp"
#include "table/plane/landmarks.hpp"
#include "table/plane/sheet.hpp"

namespace fluidtab::plane {

/// Bilinear, between evenly spaced nodes.
std::unique_ptr<const Sheet> open_uniform(const Archive& archive, const Info&, const Landmarks&);

/// A bilinear (Order 2) or bicubic (Order 4) Bezier patch on each leaf of a quadtree.
template <std::size_t Order>
std::unique_ptr<const Sheet> open_quadtree(const Archive& archive, const Info&, const Landmarks&);

/// A quadratic spline along both axes.
std::unique_ptr<const Sheet> open_biquadratic(const Archive& archive, const Info&,
                                              const Landmarks&);

/// The quadratic B-splines that are not zero at `place`. The ends of `knots` count three times.
Weights<3> quadratic_weights(const spline::Axis& knots, spline::Place place) noexcept;

}  // namespace fluidtab::plane
