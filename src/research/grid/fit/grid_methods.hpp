// The methods on rectangular cells. docs/methods.md describes them and their options.
#pragma once

#include "fit/job.hpp"

namespace fluidtab::plane {

void fit_uniform_table(Job& job);
void fit_quadtree_table(Job& job);
void fit_bezier_table(Job& job);
void fit_biquadratic_table(Job& job);

}  // namespace fluidtab::plane
