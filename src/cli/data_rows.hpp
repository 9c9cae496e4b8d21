// Reads the points of `build --data`: spreadsheets, steam tables, and WebBook or REFPROP listings.
#pragma once

#include "cli/csv/state_reader.hpp"
#include "fluidtab/data.hpp"

namespace fluidtab::cli {

/// Fills the request's columns and lines. Returns notes on what was assumed or left out. Throws
/// FileError, with the cause alone.
std::vector<std::string> read_data_rows(std::istream& stream, const CsvFormat& format,
                                        const std::vector<ColumnName>& names, DataRequest& request);

}  // namespace fluidtab::cli
