// Fills a rectangular lattice from a range that is no rectangle in its plane.
#pragma once

#include "research/grid/fit/lattice.hpp"

namespace fluidtab::plane {

/// States along the range's lines, close enough that they miss no cell.
std::vector<Sample> trace_lattice(DomainSampler& domain, const std::array<LatticeAxis, 2>& axes);

/// The liquid's and the vapour's layer, or one for both. `boundary` is from trace_lattice().
std::vector<Layer> sample_layers(const DomainSampler& domain,
                                 const std::array<LatticeAxis, 2>& axes,
                                 const std::vector<Sample>& boundary);

}  // namespace fluidtab::plane
