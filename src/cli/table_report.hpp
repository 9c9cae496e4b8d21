// The parts of a report that describe a table.
#pragma once

#include "cli/report.hpp"
#include "fluidtab/table.hpp"

namespace fluidtab::cli {

/// Fluid, source, method, range, tolerance and size.
void add_summary(Report& report, const Table& table);

/// One line each for people, and the record "details" in JSON.
void add_details(Report& report, const std::vector<std::pair<std::string, std::string>>& details);

/// Whether the limits were met, with the misses and notes. JSON gets every measurement; people
/// get the worst for each quantity if `with_table`.
void add_accuracy(Report& report, const Accuracy& accuracy, bool with_table);

/// "p,h", "rho,u" and so on.
/// For at least one measurement, of which none has a limit. `met` is then null.
void add_errors_without_limits(Report& report, const Accuracy& accuracy);

std::vector<std::string> pair_names(const std::vector<Pair>& pairs);

}  // namespace fluidtab::cli
