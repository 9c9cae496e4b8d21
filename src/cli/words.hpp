// Small operations on UTF-8 text, whatever the locale.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace fluidtab::cli {

/// Without the white space at either end, no-break spaces included.
std::string_view trim(std::string_view text);
/// Changes A to Z only.
std::string lower_case(std::string_view text);
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// The trimmed pieces between any of the characters `separators`, without the empty ones.
std::vector<std::string> split(std::string_view text, std::string_view separators);
std::string join(const std::vector<std::string>& pieces, std::string_view separator);

/// With a space for each control character, so that a file's text cannot steer a terminal.
std::string printable(std::string_view text);
/// For messages: 'text', printable and cut short if it is long.
std::string in_quotes(std::string_view text);

/// "4.2 MB"
std::string size_text(std::size_t bytes);

}  // namespace fluidtab::cli
