#pragma once

#include "fit/job.hpp"

namespace fluidtab::entropy {

/// The method entropy: one spline of s(rho,u), refined until it meets the tolerance.
void fit_entropy_table(Job& job);

}  // namespace fluidtab::entropy
