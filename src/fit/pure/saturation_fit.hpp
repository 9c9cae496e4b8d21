#pragma once

#include <functional>
#include <span>

#include "fit/job.hpp"
#include "fluidtab/core/view.hpp"

namespace fluidtab {

/// Fits the saturation curves from the range's lowest saturated state to the critical point, a
/// thousand times closer than the tolerance, and writes the sections "saturation.*".
void fit_saturation(Job& job);

/// Writes the curves, on these breaks in x, that follow the tie lines of `tie_line_at`. A property
/// that is NaN there is NaN in the curves.
void write_saturation_curves(ArchiveWriter& archive, std::span<const double> breaks,
                             const std::function<core::TieLine<double>(double)>& tie_line_at);

/// Writes curves of the saturated phases' cp, cv, mu and k, so that the dome needs no surface.
/// They follow the surfaces of `view`, which has none yet.
void fit_saturated_responses(Job& job, const core::View& view);

}  // namespace fluidtab
