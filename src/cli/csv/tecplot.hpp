// The records of Tecplot's ASCII format, which stand between its rows of numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fluidtab::cli::tecplot {

/// What follows "VARIABLES =", if the line starts so.
std::optional<std::string_view> variable_list(std::string_view line);
/// The names in such a list, or in a line that continues it.
std::vector<std::string> variable_names(std::string_view list);

/// Whether the line is a record, such as "ZONE I=2", or a part of one.
bool is_record(std::string_view line);
/// Why the lines after this record are not one state each; empty if they are.
std::string layout_fault(std::string_view record);

}  // namespace fluidtab::cli::tecplot
