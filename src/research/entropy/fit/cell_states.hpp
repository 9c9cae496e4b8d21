// A source's states in every cell of a grid that a region reaches.
#pragma once

#include "base/spline_axis.hpp"
#include "research/entropy/fit/region.hpp"

namespace fluidtab::entropy {

struct CellStates {
    std::vector<SourceState> states;    ///< isochore by isochore
    std::vector<std::uint8_t> reached;  ///< [rho interval][u interval]
};

/// Each cell gets states at these `fractions` of its width and height. The region's edges get a
/// few in each cell that they pass through. Throws SourceError if the source gives none.
CellStates sample_cells(Workers& workers, const Region& region, const spline::Axis& rho,
                        const spline::Axis& u, std::span<const double> fractions);

}  // namespace fluidtab::entropy
