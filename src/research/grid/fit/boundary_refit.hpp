// Mends a quadratic spline along the boundary of the source's states.
#pragma once

#include "research/grid/fit/lattice.hpp"

namespace fluidtab::plane {

/// A node that the source cannot give has an invented value, whose error the spline carries into
/// the range. This refits the coefficients near such nodes to states of the range, by least
/// squares. `layer.values` holds the coefficients, and `boundary` is from trace_lattice().
void refit_boundary(const DomainSampler& domain, const std::array<LatticeAxis, 2>& axes,
                    const std::vector<Sample>& boundary, Layer& layer);

}  // namespace fluidtab::plane
