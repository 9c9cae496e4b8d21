#pragma once

#include <span>

#include "fit/job.hpp"

namespace fluidtab {

/// Every method that a build may name, the default first.
std::span<const Method> all_methods();

}  // namespace fluidtab
