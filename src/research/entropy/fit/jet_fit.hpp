// A spline of s + R ln(rho), fitted to a source's values and derivatives by least squares.
#pragma once

#include "fit/pure/least_squares.hpp"
#include "research/entropy/fit/stability.hpp"

namespace fluidtab::entropy {

/// How much errors in second derivatives count. Their limit is 100 times that of T and p.
inline constexpr double spline_curvature_weight = 0.02;

/// Sets the free nodes of a spline with one channel. `pins` are guards to meet as equations. They
/// and the states lie in its used cells.
void fit_jets(TensorSpline& spline, double R, const Targets& targets,
              std::span<const SourceState> states, std::span<const Guard> pins,
              const std::function<void()>& poll);

}  // namespace fluidtab::entropy
