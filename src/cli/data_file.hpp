// `fluidtab build --data`: a table of the states in a CSV file.
#pragma once

#include "cli/command.hpp"
#include "fluidtab/build.hpp"

namespace fluidtab::cli {

/// --data, and the options that say how to read that file.
OptionList data_options();

/// Throws RequestError for an option that does not go with --data, or that needs it.
void check_data_options(const Arguments& arguments);

/// `label` names the fluid. What the reader assumed about the file goes to `notes`.
Table build_from_file(const Arguments& arguments, const std::string& label, Progress progress,
                      std::vector<std::string>& notes);

}  // namespace fluidtab::cli
