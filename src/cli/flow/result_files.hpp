// Writes the results of studies as CSV.
#pragma once

#include <span>
#include <string>

#include "cli/output_file.hpp"
#include "studies/results.hpp"

namespace fluidtab::cli::flows {

// NOLINTBEGIN(misc-unused-using-decls)
using flow::Difference;
using flow::Result;
using flow::Scale;
using flow::Series;
// NOLINTEND(misc-unused-using-decls)

struct LabelledResult {
    std::string label;
    const Result* result;
};
/// Results with the same columns, one below the other, and their labels in a last column.
void write_csv(OutputFile& file, std::span<const LabelledResult> results,
               const std::string& label_heading);
void write_csv(const std::filesystem::path& path, std::span<const LabelledResult> results,
               const std::string& label_heading);

}  // namespace fluidtab::cli::flows
