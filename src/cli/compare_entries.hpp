// The entries of `fluidtab compare`: a name, then settings, such as "mesh nodes=4785 pairs=T,s".
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "cli/command.hpp"
#include "fluidtab/build.hpp"

namespace fluidtab::cli {

/// Each use of the option is one entry with settings, or bare names with commas between them.
std::vector<std::string> read_entries(const Arguments& arguments, const std::string& option);

/// The name and the settings. Throws RequestError.
std::pair<std::string, Parameters> parse_entry(const std::string& text);

/// `request` with the entry's method and options, and its `tol` and `pairs` if it has them.
BuildRequest request_of(const std::string& entry, BuildRequest request);

}  // namespace fluidtab::cli
