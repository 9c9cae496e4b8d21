// Makes the coarse tables that start a look-up's iterations.
#pragma once

#include <vector>

#include "table/spline/inversion.hpp"

namespace fluidtab {

/// For (rho,u): the saturation coordinate of the tie line through each cell corner. Outside the
/// dome, that of the point where the isochore leaves it.
std::vector<float> tie_line_guide(const Saturation& saturation, const spline::Axis& rho,
                                  const spline::Axis& u);

/// The line's target at each cell corner, made to rise along the whole line.
std::vector<float> line_guide(const Chart& chart, Line line);

}  // namespace fluidtab
