#include "cli/csv/reader.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "cli/csv/cells.hpp"
#include "cli/words.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::cli {
namespace {

constexpr std::size_t max_bytes_ahead = 4 * max_line_bytes;
constexpr std::size_t max_lines_per_row = 100;

bool all_blank(const Cells& cells, std::size_t from = 0) {
    return std::all_of(cells.begin() + static_cast<std::ptrdiff_t>(std::min(from, cells.size())),
                       cells.end(), [](const std::string& cell) { return trim(cell).empty(); });
}

bool has_number(const Cells& cells, const std::vector<std::size_t>& columns) {
    return std::any_of(columns.begin(), columns.end(), [&](std::size_t column) {
        const std::string_view cell = column < cells.size() ? trim(cells[column]) : "";
        return !cell.empty() &&
               ((cell[0] >= '0' && cell[0] <= '9') || read_written_number(cell).valid());
    });
}

bool is_comment(std::string_view line) {
    return line.starts_with("# ") || line.starts_with("##") || line == "#";
}

std::string two_readings(const WrittenNumber& number) {
    return "may be " + exact_text(number.with_point.value_or(no_value)) + " or " +
           exact_text(number.with_comma.value_or(no_value)) +
           "; give --decimal point or --decimal comma";
}

}  // namespace

CsvReader::CsvReader(std::istream& stream, CsvFormat format, WantedHeader wanted)
    : lines_(stream, format.encoding), format_(std::move(format)), wanted_(std::move(wanted)) {
    const TextLine* first = peek(0);
    if (first == nullptr) {
        throw FileError("it is empty");
    }
    // Excel's way to name the separator.
    if (format_.separator == 0 && first->text.size() == 5 &&
        lower_case(first->text).starts_with("sep=")) {
        format_.separator = first->text.back();
    }
    const std::string given(1, format_.separator);
    if (format_.separator != 0 ? !find_header(given) : !find_header(",;\t|") && !find_header(" ")) {
        std::size_t index = 0;
        while (trim(ahead_[index].text).empty() && !ahead_[index].too_long &&
               index + 1 < ahead_.size()) {
            ++index;
        }
        throw FileError(
            std::string(ahead_.size() < look_ahead_lines ? "no line" : "no line near its start") +
            " is a header with " + wanted_.description + "; line " + std::to_string(index + 1) +
            " is " +
            (ahead_[index].too_long ? "longer than " + size_text(max_line_bytes)
                                    : in_quotes(ahead_[index].text)));
    }
    CsvRow header;
    for (std::size_t count = header_index_ + split_row(header_index_, format_.separator, header);
         count > 0; --count) {
        bytes_ahead_ -= ahead_.front().text.size();
        ahead_.pop_front();
    }
    // In a file of one column, a comma can only belong to a number.
    if (header_.size() == 1 && given[0] == 0 && peek(look_ahead_lines) == nullptr &&
        std::any_of(ahead_.begin(), ahead_.end(), [](const TextLine& line) {
            return line.text.find(',') != std::string::npos;
        })) {
        format_.separator = ';';
    }
    find_decimal_mark();
}

// Null beyond the end of the file, or of the look-ahead.
const TextLine* CsvReader::peek(std::size_t index) {
    while (ahead_.size() <= index) {
        TextLine line;
        if (ahead_.size() >= look_ahead_lines || bytes_ahead_ > max_bytes_ahead ||
            !lines_.next(line)) {
            return nullptr;
        }
        bytes_ahead_ += line.text.size();
        ahead_.push_back(std::move(line));
    }
    return &ahead_[index];
}

// Returns how many lines the row takes. A stray quote spoils its own line only.
std::size_t CsvReader::split_row(std::size_t index, char separator, CsvRow& row) {
    const TextLine& first = ahead_[index];
    row.line = first.number;
    row.fault = first.too_long ? "the line is longer than " + size_text(max_line_bytes) : "";
    CellSplitter splitter(separator, row.cells);
    for (std::size_t count = 0; count < max_lines_per_row; ++count) {
        const TextLine* line = peek(index + count);
        const auto outcome = line == nullptr || (count > 0 && line->too_long)
                                 ? CellSplitter::Outcome::broken
                                 : splitter.add_line(line->text);
        if (outcome == CellSplitter::Outcome::complete) {
            return count + 1;
        }
        if (outcome == CellSplitter::Outcome::broken) {
            break;
        }
    }
    CellSplitter(separator, row.cells).add_line(first.text);
    row.fault = "a quote is never closed";
    return 1;
}

// Takes this line for the header, under the separator that gives the most wanted columns, and
// returns those. With none it changes nothing.
std::vector<std::size_t> CsvReader::try_header(std::size_t index, std::string_view separators) {
    std::vector<std::size_t> best;
    CsvRow row;
    for (const char separator : separators) {
        split_row(index, separator, row);
        if (is_comment(ahead_[index].text) && separator == ' ') {
            row.cells.erase(row.cells.begin());  // NumPy writes "# p T"
        }
        std::vector<std::size_t> columns = wanted_.numeric_columns(row.cells);
        if (row.fault.empty() && !columns.empty() &&
            (best.empty() || std::pair(columns.size(), row.cells.size()) >
                                 std::pair(best.size(), header_.size()))) {
            best = std::move(columns);
            header_ = row.cells;
            header_index_ = index;
            format_.separator = separator;
        }
    }
    return best;
}

// A title may mention the columns too, so the header is the last candidate above the numbers.
bool CsvReader::find_header(std::string_view separators) {
    CsvRow row;
    for (std::size_t index = 0; peek(index) != nullptr; ++index) {
        if (!numeric_.empty()) {
            split_row(index, format_.separator, row);
            if (has_number(row.cells, numeric_)) {
                return true;
            }
        }
        if (std::vector<std::size_t> columns = try_header(index, separators); !columns.empty()) {
            numeric_ = std::move(columns);
        }
    }
    // Any sentence splits at blanks: without numbers below, it was no header.
    return !numeric_.empty() && (separators != " " || header_index_ + 1 == ahead_.size());
}

void CsvReader::find_decimal_mark() {
    if (format_.decimal != 0) {
        shown_marks_ = format_.decimal;
        return;
    }
    std::string doubt;
    bool only_points_in_doubt = true;
    CsvRow row;
    for (std::size_t index = 0; peek(index) != nullptr;) {
        const bool comment = is_comment(ahead_[index].text);
        index += split_row(index, format_.separator, row);
        for (const std::size_t column : numeric_) {
            if (comment || column >= row.cells.size() || !all_blank(row.cells, header_.size())) {
                continue;
            }
            const WrittenNumber number = read_written_number(row.cells[column]);
            if (number.mark() != 0 && shown_marks_.find(number.mark()) == std::string::npos) {
                shown_marks_ += number.mark();
            }
            if (number.ambiguous()) {
                only_points_in_doubt &= row.cells[column].find(',') == std::string::npos;
                doubt = !doubt.empty()
                            ? doubt
                            : "in line " + std::to_string(row.line) + ", " +
                                  in_quotes(row.cells[column]) + " " + two_readings(number);
            }
        }
    }
    // Where the comma is the decimal mark, spreadsheets separate cells by semicolons or tabs.
    if (shown_marks_.empty() && only_points_in_doubt && format_.separator != ';') {
        if (format_.separator == ',' || !doubt.empty()) {
            shown_marks_ = ".";
        }
        if (format_.separator != ',' && !doubt.empty()) {
            notes_.push_back("took the point as the decimal mark, but " + doubt);
        }
    }
    if (shown_marks_.size() != 1 && !doubt.empty()) {
        throw FileError(doubt);
    }
}

CsvReader::Number CsvReader::number(std::string_view cell) const {
    const WrittenNumber written = read_written_number(cell);
    if (!written.valid()) {
        return {.fault = trim(cell).empty() ? "is empty" : "is not a number"};
    }
    if (written.ambiguous() && shown_marks_.size() != 1) {
        return {.fault = two_readings(written)};
    }
    const bool comma =
        format_.decimal != 0 || written.ambiguous() ? decimal() == ',' : written.mark() == ',';
    const std::optional<double> value = comma ? written.with_comma : written.with_point;
    if (!value) {
        return {.fault =
                    std::string("is not a number with a decimal ") + (comma ? "comma" : "point")};
    }
    return std::isfinite(*value) ? Number{*value, written.rest, ""}
                                 : Number{.fault = "is too large"};
}

bool CsvReader::next(CsvRow& row) {
    while (const TextLine* first = peek(0)) {
        const bool comment = is_comment(first->text);
        const bool fence = trim(first->text) == "```";  // pasted from Markdown
        for (std::size_t count = comment ? 1 : split_row(0, format_.separator, row); count > 0;
             --count) {
            bytes_ahead_ -= ahead_.front().text.size();
            ahead_.pop_front();
        }
        if (comment) {
            ++comments_;
        } else if (row.cells == header_) {
            other_header_line_ = 0;
        } else if (!fence && (!row.fault.empty() || !all_blank(row.cells))) {
            check_row(row);
            return true;
        }
    }
    return false;
}

void CsvReader::check_row(CsvRow& row) {
    if (!has_number(row.cells, numeric_) && !wanted_.numeric_columns(row.cells).empty()) {
        other_header_line_ = row.line;
    }
    if (other_header_line_ != 0) {
        row.fault = "the header changes in line " + std::to_string(other_header_line_) +
                    "; split the file there";
    }
    if (all_blank(row.cells, header_.size())) {
        row.cells.resize(header_.size());
    } else if (row.fault.empty()) {
        row.fault = "the row has " + std::to_string(row.cells.size()) + " cells and the header " +
                    std::to_string(header_.size()) +
                    (format_.separator == ',' ? "; put quotes round a cell that has a comma" : "");
    }
}

std::string CsvReader::encoding_advice() const {
    return lines_.first_guessed_line() == 0 ? ""
                                            : "; the file is not UTF-8, and may need --encoding";
}

std::vector<std::string> CsvReader::notes() const {
    std::vector<std::string> notes = notes_;
    if (const std::size_t line = lines_.first_guessed_line(); line != 0) {
        notes.push_back("line " + std::to_string(line) +
                        " is not UTF-8, so such text was read as Windows-1252; give --encoding "
                        "for another code page");
    }
    if (comments_ > 0) {
        notes.push_back("comment lines, which start with '# ', were skipped: " +
                        std::to_string(comments_));
    }
    return notes;
}

}  // namespace fluidtab::cli
