// Samples, fits and moves the breaks, round after round, until a surface meets its limits.
#pragma once

#include "fit/pure/targets.hpp"

namespace fluidtab {

struct FittedSurface {
    TensorSpline spline;
    std::vector<std::uint8_t> flags;  ///< [x interval][y interval]
};

/// The best surface found over the box `x` by `y`. Refinement also stops where it no longer helps,
/// or at the size limit; a note in the job then says so, and verification shows what is missed.
FittedSurface refine_surface(Job& job, Domain& domain, std::span<const Sample> spot_checks,
                             const Target& target, Interval x, Interval y);

}  // namespace fluidtab
