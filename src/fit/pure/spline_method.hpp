#pragma once

#include "fit/job.hpp"

namespace fluidtab {

/// The default method: saturation curves, and a spline surface for each native pair.
void fit_spline_table(Job& job);

}  // namespace fluidtab
