// Reads CSV files as people save them, of any length, in bounded memory. It finds the encoding,
// the header, the separator and the decimal mark; what the columns mean is the caller's business.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/csv/lines.hpp"
#include "cli/csv/numbers.hpp"

namespace fluidtab::cli {

using Cells = std::vector<std::string>;

/// What is empty or zero is found from the file.
struct CsvFormat {
    std::string encoding;
    char separator = 0;  ///< a space stands for any run of spaces and tabs
    char decimal = 0;
    /// For a file with no header: the one that suits this first row, or none if it holds no data.
    std::function<Cells(const Cells& row, char separator)> stand_in_header;
    bool titles_anyway = false;  ///< whether more than comments may stand above such a row
};

struct CsvRow {
    std::size_t line = 0;  ///< where the row starts
    Cells cells;           ///< at least as many as the header has
    std::string fault;     ///< why the cells cannot be trusted; empty if they can
};

struct WantedHeader {
    /// The columns that the caller will read as numbers, or none if these cells are no header.
    std::function<std::vector<std::size_t>(const Cells&)> numeric_columns;
    /// Ends the sentence "no line is a header with ...".
    std::string description;
};

class CsvReader {
public:
    /// The header and the decimal mark are sought in this many lines.
    static constexpr std::size_t look_ahead_lines = 1000;

    /// Throws FileError, with the cause alone, if the stream is no text, has no such header, or
    /// leaves the decimal mark open. Throws RequestError for an unknown encoding.
    CsvReader(std::istream& stream, CsvFormat format, WantedHeader wanted);

    const Cells& header() const { return header_; }
    /// Whether the header is the format's stand-in.
    bool header_assumed() const { return header_assumed_; }
    /// The first of the titles and comments that were skipped so far.
    const std::vector<std::string>& remarks() const { return remarks_; }
    char separator() const { return format_.separator; }
    /// The mark that the file uses; a point if it shows none.
    char decimal() const { return shown_marks_ == "," ? ',' : '.'; }
    bool plain_utf8() const { return lines_.plain(); }
    /// What was assumed so far, which the user should hear of.
    std::vector<std::string> notes() const;
    /// To end a message about the header with; empty unless the code page was assumed.
    std::string encoding_advice() const;

    /// Skips empty rows, comments ("# ...") and repeats of the header. False at the end.
    bool next(CsvRow& row);

    struct Number {
        double value = no_value;
        std::string_view unit;  ///< what follows the number in its cell
        std::string fault;      ///< if there is no value: "is empty", "is not a number", ...
    };
    Number number(std::string_view cell) const;

private:
    const TextLine* peek(std::size_t index);
    std::size_t split_row(std::size_t index, char separator, CsvRow& row);
    std::vector<std::size_t> try_header(std::size_t index, std::string_view separators);
    bool find_header(std::string_view separators);
    std::optional<std::size_t> find_tecplot_header();
    std::optional<std::size_t> assume_header(std::string_view separators);
    std::size_t lines_above_rows();
    void drop_lines(std::size_t count);
    void keep_remark(std::string_view line);
    void find_decimal_mark();
    void check_row(CsvRow& row);

    LineReader lines_;
    CsvFormat format_;
    WantedHeader wanted_;
    std::deque<TextLine> ahead_;
    std::size_t bytes_ahead_ = 0;
    Cells header_;
    std::size_t header_index_ = 0;  // in ahead_
    std::vector<std::size_t> numeric_;
    std::string shown_marks_;  // "", ".", "," or both
    std::vector<std::string> notes_;
    std::vector<std::string> remarks_;
    bool header_assumed_ = false;
    bool below_header_ = true;  // until a row is read
    bool tecplot_ = false;
    std::string zone_fault_;  // why the rows of a Tecplot zone are no states
    std::size_t comments_ = 0;
    std::size_t other_header_line_ = 0;
};

}  // namespace fluidtab::cli
