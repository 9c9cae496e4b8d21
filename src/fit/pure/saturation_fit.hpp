#pragma once

#include "fit/job.hpp"
#include "fluidtab/core/view.hpp"

namespace fluidtab {

/// Fits the saturation curves from the range's lowest saturated state to the critical point, a
/// thousand times closer than the tolerance, and writes the sections "saturation.*".
void fit_saturation(Job& job);

/// Writes curves of the saturated phases' cp, cv, mu and k, so that the dome needs no surface.
/// They follow the surfaces of `view`, which has none yet.
void fit_saturated_responses(Job& job, const core::View& view);

}  // namespace fluidtab
