#pragma once

#include "fit/job.hpp"

namespace fluidtab {

/// Fits the saturation curves from the range's lowest saturated state to the critical point, a
/// thousand times closer than the tolerance, and writes the sections "saturation.*".
void fit_saturation(Job& job);

}  // namespace fluidtab
