#pragma once

#include "fit/job.hpp"

namespace fluidtab::plane {

/// The unstructured table of Madan (2018). docs/methods.md describes it and its options.
void fit_mesh_table(Job& job);

}  // namespace fluidtab::plane
