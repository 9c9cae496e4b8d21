// Finds a mixture's critical point with the source's own flash.
#pragma once

#include "fit/mixture/flasher.hpp"

namespace fluidtab::mixtures {

struct CriticalPoint {
    double p;    ///< Pa
    double T;    ///< K
    double rho;  ///< kg/m3
    /// States with half of the moles in the vapour, by rising pressure.
    std::vector<Sample> midline;
};

/// Follows the line Q_mole = 1/2 upwards. Along it the square of the density gap falls to zero
/// linearly, so its last few per cent are extrapolated. Throws SourceError.
CriticalPoint find_critical_point(Flasher& flasher);

}  // namespace fluidtab::mixtures
