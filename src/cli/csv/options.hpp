// The options that say how to read a CSV file.
#pragma once

#include "cli/command.hpp"
#include "cli/csv/state_reader.hpp"

namespace fluidtab::cli {

/// --encoding, --separator and --decimal
OptionList csv_options();
CsvFormat read_csv_format(const Arguments& arguments);

/// --column
Option column_option();
std::vector<ColumnName> read_column_names(const Arguments& arguments);

}  // namespace fluidtab::cli
