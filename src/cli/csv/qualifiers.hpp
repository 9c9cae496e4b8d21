// Words that qualify a heading or a row.
#pragma once

#include <string>
#include <string_view>

namespace fluidtab::cli {

/// The heading without "static" and "absolute", which a table's properties are anyway. A subscript
/// that looks like a unit, as in "T_r", is marked so that it is not read as one.
std::string plain_heading(std::string_view cell);

/// Whether the cell labels its row as a sum: "Total", "Sum:", "Total (dry)".
bool names_total(std::string_view cell);

}  // namespace fluidtab::cli
