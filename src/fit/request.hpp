// Checks the parts of a build request, before any time or memory goes into it.
#pragma once

#include <string_view>
#include <vector>

#include "fluidtab/source.hpp"

namespace fluidtab {

/// An Info with the fluid, the source and its constants. Throws SourceError for absurd ones.
Info describe_source(const SourceInfo& source);

// These throw RequestError.
void check_options(const Parameters& given, std::string_view method,
                   const std::vector<std::string_view>& known);
double checked_tolerance(double tolerance, Interval limits);
void check_pressures(Interval p, const SourceInfo& source);
void check_temperatures(Interval T, const SourceInfo& source);

}  // namespace fluidtab
