#pragma once

#include <span>
#include <vector>

#include "fit/job.hpp"

namespace fluidtab {

/// Every method that a build may name, the default first.
std::span<const Method> all_methods();

/// The others. src/research defines this and trial_entry().
std::vector<Method> research_methods();

/// The method as `fluidtab compare` runs it unless told otherwise: its name, then any settings
/// that keep its build to a few seconds, such as "mesh limit=4000".
std::string trial_entry(std::string_view method);

}  // namespace fluidtab
