#include "cli/csv/reader.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "cli/csv/cells.hpp"
#include "cli/csv/tecplot.hpp"
#include "cli/words.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::cli {
namespace {

constexpr std::size_t max_bytes_ahead = 4 * max_line_bytes;
constexpr std::size_t max_lines_per_row = 100;
constexpr std::size_t max_remarks = 200;
constexpr std::size_t max_remark_bytes = 1000;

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

// Dashes that underline a header, or stand for its units.
bool is_rule(const Cells& cells) {
    return std::ranges::all_of(cells, [](const std::string& cell) {
        return cell.find_first_not_of("-=_+:| ") == std::string::npos;
    });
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
    const bool separator_given = format_.separator != 0;
    drop_lines(lines_above_rows());
    // In a file of one column, a comma can only belong to a number.
    if (header_.size() == 1 && !separator_given && peek(look_ahead_lines) == nullptr &&
        std::any_of(ahead_.begin(), ahead_.end(), [](const TextLine& line) {
            return line.text.find(',') != std::string::npos;
        })) {
        format_.separator = ';';
    }
    find_decimal_mark();
}

// Sets the header and the separator, and returns the number of lines up to the header's end.
std::size_t CsvReader::lines_above_rows() {
    if (const std::optional<std::size_t> count = find_tecplot_header()) {
        return *count;
    }
    const std::string given(format_.separator != 0 ? 1 : 0, format_.separator);
    const auto found = [&](std::string_view separators) -> std::optional<std::size_t> {
        if (!find_header(separators)) {
            return std::nullopt;
        }
        for (std::size_t index = 0; index < header_index_; ++index) {
            keep_remark(ahead_[index].text);
        }
        CsvRow header;
        return header_index_ + split_row(header_index_, format_.separator, header);
    };
    std::optional<std::size_t> count = found(given.empty() ? ",;\t|" : given);
    // Among titles, a sentence may split at blanks like a header.
    if (!count && given.empty() && format_.titles_anyway) {
        count = assume_header(";\t|,");
    }
    count = count || !given.empty() ? count : found(" ");
    count = count ? count : assume_header(given.empty() ? ";\t|, " : given);
    if (count) {
        return *count;
    }
    std::size_t index = 0;
    while (trim(ahead_[index].text).empty() && !ahead_[index].too_long &&
           index + 1 < ahead_.size()) {
        ++index;
    }
    const bool bare =
        !format_.stand_in_header && read_written_number(ahead_[index].text.substr(0, 1)).valid();
    throw FileError(
        std::string(ahead_.size() < look_ahead_lines ? "no line" : "no line near its start") +
        " is a header with " + wanted_.description + "; line " + std::to_string(index + 1) +
        " is " +
        (ahead_[index].too_long ? "longer than " + size_text(max_line_bytes)
                                : in_quotes(ahead_[index].text)) +
        (bare ? "; put a line that names the columns above it" : ""));
}

// Tecplot names its columns in a record, and may separate them otherwise than its numbers.
std::optional<std::size_t> CsvReader::find_tecplot_header() {
    Cells names;
    bool in_list = false;
    std::string fault;
    std::size_t index = 0;
    for (; peek(index) != nullptr; ++index) {
        const std::string_view line = trim(ahead_[index].text);
        if (read_written_number(line.substr(0, line.find_first_of(" \t,"))).valid()) {
            break;
        }
        const std::optional<std::string_view> list = tecplot::variable_list(line);
        in_list = list || (in_list && (line.starts_with('"') || line.starts_with(',')));
        if (in_list) {
            const Cells more = tecplot::variable_names(list.value_or(line));
            names.insert(names.end(), more.begin(), more.end());
        } else if (!names.empty() && !line.empty() && !line.starts_with('#')) {
            if (!tecplot::is_record(line)) {
                return std::nullopt;  // a title that merely starts like the record
            }
            fault = fault.empty() ? tecplot::layout_fault(line) : fault;
        }
    }
    if (names.empty() || wanted_.numeric_columns(names).empty()) {
        return std::nullopt;
    }
    if (!fault.empty()) {
        throw FileError(fault);
    }
    if (format_.separator == 0) {
        const bool commas =
            peek(index) != nullptr && ahead_[index].text.find(',') != std::string::npos;
        format_.separator = commas ? ',' : ' ';
    }
    format_.decimal = format_.decimal == 0 ? '.' : format_.decimal;
    header_ = std::move(names);
    numeric_ = wanted_.numeric_columns(header_);
    tecplot_ = true;
    return index;
}

std::optional<std::size_t> CsvReader::assume_header(std::string_view separators) {
    CsvRow row;
    for (std::size_t index = 0; format_.stand_in_header && peek(index) != nullptr; ++index) {
        const std::string_view line = ahead_[index].text;
        if (is_comment(line) || trim(line).empty()) {
            continue;
        }
        for (const char separator : separators) {
            split_row(index, separator, row);
            header_ = format_.stand_in_header(row.cells, separator);
            numeric_ = wanted_.numeric_columns(header_);
            if (numeric_.empty()) {
                continue;
            }
            for (std::size_t above = 0; above < index; ++above) {
                keep_remark(ahead_[above].text);
            }
            format_.separator = separator;
            header_assumed_ = true;
            notes_.push_back("there is no header, so the columns were taken as " +
                             join(header_, ", ") + ", in SI units");
            return index;
        }
        if (!format_.titles_anyway) {
            break;
        }
    }
    return std::nullopt;
}

void CsvReader::keep_remark(std::string_view line) {
    if (remarks_.size() < max_remarks && !trim(line).empty()) {
        remarks_.emplace_back(line.substr(0, max_remark_bytes));
    }
}

void CsvReader::drop_lines(std::size_t count) {
    for (; count > 0; --count) {
        bytes_ahead_ -= ahead_.front().text.size();
        ahead_.pop_front();
    }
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
        if (tecplot_ && tecplot::is_record(first->text)) {
            const std::optional<std::string_view> list = tecplot::variable_list(first->text);
            if (list && tecplot::variable_names(*list) != header_) {
                other_header_line_ = first->number;
            }
            zone_fault_ = zone_fault_.empty() ? tecplot::layout_fault(first->text) : zone_fault_;
            drop_lines(1);
            continue;
        }
        const bool comment = is_comment(first->text);
        const bool fence = trim(first->text) == "```";  // pasted from Markdown
        if (comment) {
            keep_remark(first->text);
        }
        drop_lines(comment ? 1 : split_row(0, format_.separator, row));
        if (comment) {
            ++comments_;
        } else if (std::exchange(below_header_, false) && is_rule(row.cells)) {
            continue;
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
    if (tecplot_ && row.fault.empty()) {
        row.fault = zone_fault_.empty() && row.cells.size() < header_.size()
                        ? "the row has fewer numbers than there are variables"
                        : zone_fault_;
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
