#include "cli/csv/writer.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "cli/csv/numbers.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

// A signed number, with or without a unit, is no formula.
bool looks_like_formula(std::string_view cell) {
    cell = trim(cell);
    if (cell.size() < 2 || std::string_view("=@+-").find(cell[0]) == std::string_view::npos ||
        cell.find_first_not_of('-') == std::string_view::npos || lower_case(cell) == "-inf") {
        return false;
    }
    const WrittenNumber number = read_written_number(cell);
    return !number.valid() || number.rest.find_first_of("=+-*&|!(") != std::string_view::npos;
}

}  // namespace

void CsvWriter::start_cell() {
    if (std::exchange(in_row_, true)) {
        written_ += separator_;
    }
}

void CsvWriter::text(std::string_view cell) {
    start_cell();
    const bool quoted = std::any_of(cell.begin(), cell.end(), [&](char letter) {
        return letter == separator_ || letter == '"' || letter == '\n' || letter == '\r';
    });
    written_.append(quoted ? "\"" : "").append(looks_like_formula(cell) ? "'" : "");
    if (quoted) {
        written_.append(replaced(std::string(cell), "\"", "\"\"")).append("\"");
    } else {
        written_.append(cell);
    }
}

void CsvWriter::number(double value) {
    start_cell();
    if (std::isnan(value)) {
        return;
    }
    std::string digits = digits_ >= 17 ? exact_text(value) : short_text(value, digits_);
    std::replace(digits.begin(), digits.end(), '.', decimal_);
    written_ += decimal_ == separator_ ? '"' + digits + '"' : digits;
}

void CsvWriter::end_row() {
    written_ += '\n';
    in_row_ = false;
}

}  // namespace fluidtab::cli
