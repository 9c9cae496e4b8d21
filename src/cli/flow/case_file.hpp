// Case files: a command's own options, one `key = value` to a line.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace fluidtab::cli::flows {

inline constexpr std::size_t max_case_lines = 20'000;
inline constexpr std::size_t max_case_line_bytes = 4096;

struct CaseEntry {
    std::size_t line;
    std::string option;  ///< as Arguments knows it, such as "--mass-flow"
    std::string value;   ///< "yes" or "no" for a flag
};

/// Throws FileError, whose message names the line.
std::vector<CaseEntry> read_case(std::istream& stream, const OptionList& options);

/// CASE
Option case_argument();

/// Lets the file CASE fill in the options that the command line leaves out. The value "none" on
/// the command line takes one away. An error about a value from the file names its line.
Command with_case_file(Command command);

}  // namespace fluidtab::cli::flows
