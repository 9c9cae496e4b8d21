#include "cli/csv/composition.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "cli/csv/cells.hpp"
#include "cli/csv/qualifiers.hpp"
#include "cli/csv/reader.hpp"
#include "cli/words.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::cli {
namespace {

constexpr std::size_t max_composition_rows = 500;
constexpr const char* ask_for_basis = "; give the parameter basis=mole or basis=mass";

bool starts_with_word(std::string_view cell, const std::set<std::string>& known) {
    const std::vector<std::string> words = words_in(cell);
    return !words.empty() && known.contains(words.front());
}

bool heads_names(std::string_view cell) {
    static const std::set<std::string> words{
        "component", "components", "comp", "compound", "constituent", "species",  "substance",
        "name",      "fluid",      "gas",  "analyte",  "chemical",    "molecule", "komponente"};
    const std::vector<std::string> all = words_in(cell);
    return starts_with_word(cell, words) &&
           (all.size() == 1 || all[1] == "name" || cell.find_first_of("([") != std::string::npos);
}

// A heading that says "fraction", and nothing of the basis.
bool heads_plain_fractions(std::string_view cell) {
    static const std::set<std::string> plain{
        "fraction", "fractions", "frac",   "value",       "percent", "percentage",
        "pct",      "share",     "amount", "composition", "x",       "y",
        "z",        "xi",        "yi",     "zi",          "i",       "in"};
    if (trim(cell).starts_with('Y')) {
        return false;  // the mass fraction in CFD, and the vapour's mole fraction elsewhere
    }
    const std::vector<std::string> words = words_in(cell);
    return words.empty() ? cell.find('%') != std::string_view::npos
                         : std::ranges::all_of(
                               words, [](const std::string& word) { return plain.contains(word); });
}

// Below the limit of detection.
bool is_trace(std::string_view cell) {
    static const std::set<std::string> words{"nd",  "trace", "traces",     "tr",
                                             "bdl", "nil",   "notdetected"};
    cell = trim(cell);
    return cell.starts_with('<') || cell.starts_with("≤") || cell == "-" || cell == "–" ||
           words.contains(join(words_in(cell), ""));
}

bool is_fraction_unit(std::string_view unit) {
    // ppm and mg/kg are on another scale than the rows beside them.
    const std::vector<std::string> words = words_in(unit);
    const bool unlike = words.size() >= 2 && words[words.size() - 2] != words.back();
    const bool parts = lower_case(unit).find("pp") != std::string::npos ||
                       unit.find("‰") != std::string_view::npos ||
                       (unit.find('/') != std::string_view::npos && unlike);
    return !parts && (unit.empty() || unit == "-" || heads_plain_fractions(unit) ||
                      basis_in(unit) != Basis::unstated);
}

bool looks_like_fraction(std::string_view cell) {
    const WrittenNumber number = read_written_number(cell);
    return number.valid() ? is_fraction_unit(number.rest) : is_trace(cell);
}

// No fraction has thousands, so either mark is a decimal one. Negative if there is no number.
double fraction_in(const WrittenNumber& number) {
    return std::min(number.with_point.value_or(number.with_comma.value_or(-1)),
                    number.with_comma.value_or(number.with_point.value_or(-1)));
}

std::vector<std::size_t> filled_columns(const Cells& cells) {
    std::vector<std::size_t> filled;
    for (std::size_t n = 0; n < cells.size(); ++n) {
        if (!trim(cells[n]).empty()) {
            filled.push_back(n);
        }
    }
    return filled;
}

// The columns that may hold fractions, or none if the cells are no header.
std::vector<std::size_t> fraction_columns(const Cells& cells) {
    std::vector<std::size_t> others = filled_columns(cells);
    const bool named =
        std::erase_if(others, [&](std::size_t n) { return heads_names(cells[n]); }) > 0;
    const bool has_values = std::erase_if(others, [&](std::size_t n) {
                                return read_written_number(cells[n]).valid() || is_trace(cells[n]);
                            }) > 0;
    if (cells.size() < 2 || (has_values && !named) || words_in(join(cells, " ")).empty()) {
        return {};
    }
    if (!named && !others.empty() && others[0] == 0) {
        others.erase(others.begin());
    }
    std::vector<std::size_t> known = others;
    std::erase_if(known, [&](std::size_t n) {
        return basis_in(cells[n]) == Basis::unstated && !heads_plain_fractions(cells[n]);
    });
    // "Name" and "Gas" may also start a line about the sample.
    const bool sure = std::ranges::any_of(cells, [](const std::string& cell) {
        return heads_names(cell) && lower_case(trim(cell)).starts_with("comp");
    });
    return known.empty() && sure && !has_values ? others : known;
}

Cells header_for_fractions(const Cells& row, char separator) {
    std::vector<std::size_t> filled = filled_columns(row);
    const bool has_unit = filled.size() == 3 && !read_written_number(row[filled[2]]).valid() &&
                          is_fraction_unit(trim(row[filled[2]]));
    if (has_unit) {
        filled.pop_back();
    }
    if (filled.size() < 2 || (separator == ' ' && filled.size() > 2) ||
        trim(row[filled[0]]).starts_with('#') || !looks_like_fraction(row[filled.back()])) {
        return {};
    }
    Cells header(has_unit ? row.size() : filled[1] + 1);
    header[filled[0]] = "component";
    header[filled[1]] = "fraction";
    return header;
}

// The column of the given basis, or else the one by mole, by mass, or of no stated basis.
std::size_t choose_fraction_column(const Cells& header, Basis given) {
    const std::vector<std::size_t> all = fraction_columns(header);
    for (const Basis basis : {given == Basis::unstated ? Basis::mole : given, Basis::mole,
                              Basis::mass, Basis::unstated}) {
        std::vector<std::size_t> found = all;
        std::erase_if(found, [&](std::size_t n) { return basis_in(header[n]) != basis; });
        if (found.size() > 1) {
            throw RequestError("both " + in_quotes(header[found[0]]) + " and " +
                               in_quotes(header[found[1]]) + " may be the fractions; keep one");
        }
        if (found.size() == 1) {
            return found[0];
        }
    }
    return all.at(0);
}

class CompositionReader {
public:
    CompositionReader(std::istream& stream, Basis given)
        // fraction_in() takes either decimal mark, so the reader need not find one.
        : csv_(stream,
               {.decimal = '.', .stand_in_header = header_for_fractions, .titles_anyway = true},
               {fraction_columns, "a component and its fraction, or a row like 'Methane,0.9'"}),
          given_(given),
          column_(choose_fraction_column(csv_.header(), given)),
          stated_(basis_in(csv_.header()[column_])) {}

    CompositionFile read() {
        std::size_t rows = 0;
        for (CsvRow row; csv_.next(row);) {
            if (++rows > max_composition_rows) {
                throw FileError("a composition has at most " +
                                std::to_string(max_composition_rows) + " rows");
            }
            add_row(row);
        }
        if (result_.fractions.empty()) {
            throw FileError("no row below its header has a component and a fraction");
        }
        if (with_percent_ && without_percent_ && sum_ < 50) {
            throw RequestError("some fractions are in per cent and some are not; write all alike");
        }
        result_.basis = settle_basis();
        return std::move(result_);
    }

private:
    std::string name_in(const Cells& cells) const {
        const Cells& header = csv_.header();
        const auto headed = std::ranges::find_if(header, heads_names);
        if (headed != header.end()) {
            const std::string_view cell =
                trim(cells[static_cast<std::size_t>(headed - header.begin())]);
            if (!cell.empty()) {
                return printable(cell);
            }
        }
        for (const std::size_t n : filled_columns(cells)) {
            if (n != column_ && !looks_like_fraction(cells[n])) {
                return printable(trim(cells[n]));
            }
        }
        return "";
    }

    // What follows the number, or else stands in a column of units or names a basis beside it.
    std::string unit_in(const Cells& cells, const std::string& name,
                        std::string_view after_number) const {
        const Cells& header = csv_.header();
        std::string unit(after_number);
        for (std::size_t n = 0; n < header.size(); ++n) {
            const std::string_view cell = trim(cells[n]);
            const bool says_unit = starts_with_word(header[n], {"unit", "units", "basis", "uom"}) ||
                                   basis_in(cell) != Basis::unstated || lower_case(cell) == "ppm";
            if (says_unit && !cell.empty() && cell != name && !read_written_number(cell).valid()) {
                unit.append(unit.empty() ? "" : " ").append(cell);
            }
        }
        return unit;
    }

    void add_row(const CsvRow& row) {
        const std::string line = "line " + std::to_string(row.line);
        const std::string name = name_in(row.cells);
        const std::string_view cell = trim(row.cells[column_]);
        const WrittenNumber number = read_written_number(cell);
        if (trim(row.cells[0]).starts_with('#') || ended_ || (cell.empty() && row.fault.empty())) {
            remarks_.push_back(join(row.cells, " "));
            if (!trim(row.cells[0]).starts_with('#')) {
                result_.notes.push_back(line + ", " + in_quotes(trim(remarks_.back())) +
                                        (ended_ ? ", is below the total" : ", has no fraction") +
                                        " and was left out");
            }
        } else if (!row.fault.empty()) {
            throw RequestError("in " + line + ", " + row.fault +
                               "; a row is a name, in quotes if need be, and a fraction");
        } else if (names_total(name) || starts_with_word(name, {"total"}) ||
                   (name.empty() && sum_ > 0 && std::abs(fraction_in(number) / sum_ - 1) < 1e-3)) {
            ended_ = !result_.fractions.empty() && !starts_with_word(name, {"subtotal"});
        } else if (!number.valid() && result_.fractions.empty() && words_in(name).empty()) {
            stated_ = combined(stated_, basis_in(cell));  // a row of units
            unknown_heading_ = is_fraction_unit(cell) ? unknown_heading_ : std::string(cell);
        } else if (is_trace(cell)) {
            result_.notes.push_back(name + " is " + in_quotes(cell) + " and was left out");
        } else {
            add_fraction(line, name, cell, unit_in(row.cells, name, number.rest));
        }
    }

    void add_fraction(const std::string& line, const std::string& name, std::string_view cell,
                      const std::string& unit) {
        const WrittenNumber number = read_written_number(cell);
        const double value = fraction_in(number);
        if (name.empty()) {
            throw RequestError("in " + line + ", " + in_quotes(cell) + " has no component");
        }
        if (!(value >= 0 && value <= 100) || !is_fraction_unit(unit)) {
            throw RequestError("in " + line + ", the fraction of " + in_quotes(name) + " is " +
                               in_quotes(cell) +
                               (unit == number.rest ? "" : " " + in_quotes(unit)) +
                               "; give a fraction or a percentage from 0 to 100");
        }
        stated_ = combined(stated_, basis_in(unit));
        const bool percent = unit.find('%') != std::string::npos;
        with_percent_ |= percent && value > 0;
        without_percent_ |= !percent && value > 0;
        sum_ += value;
        result_.fractions.emplace_back(name, value);
    }

    // What the rest of the header, the titles and the comments say.
    Basis basis_nearby() {
        const Cells& header = csv_.header();
        const std::vector<std::size_t> fractions = fraction_columns(header);
        Basis basis = Basis::unstated;
        for (std::size_t n = 0; n < header.size(); ++n) {
            if (std::ranges::find(fractions, n) == fractions.end()) {
                basis = combined(basis, basis_in(header[n]));
            }
        }
        if (basis != Basis::unstated) {
            return basis;
        }
        remarks_.insert(remarks_.end(), csv_.remarks().begin(), csv_.remarks().end());
        for (const std::string& remark : remarks_) {
            if (const Basis said = basis_in(remark); said != Basis::unstated) {
                basis = combined(basis, said);
                result_.notes.push_back("the basis of the fractions is from " + in_quotes(remark));
            }
        }
        return basis;
    }

    // In a file with no known header, the line above the rows may be a header in other words.
    void judge_titles() {
        for (const std::string& title : csv_.remarks()) {
            if (!trim(title).starts_with('#') && !lower_case(title).starts_with("sep=")) {
                Cells cells;
                CellSplitter(csv_.separator(), cells).add_line(title);
                if (filled_columns(cells).size() >= 2) {
                    unknown_heading_ = title;
                    result_.notes.push_back(in_quotes(title) + " was not read as a component");
                }
            }
        }
    }

    Basis settle_basis() {
        if (csv_.header_assumed()) {
            judge_titles();
        } else if (!heads_plain_fractions(csv_.header()[column_])) {
            unknown_heading_ = csv_.header()[column_];
        }
        const Basis nearby = stated_ == Basis::unstated ? basis_nearby() : stated_;
        if (stated_ == Basis::several) {
            throw RequestError(
                "its fractions are of more than one basis; give all by mole or mass");
        }
        if (nearby == Basis::several && given_ == Basis::unstated) {
            throw RequestError(std::string("it mentions more than one basis") + ask_for_basis);
        }
        if (nearby == Basis::volume && given_ != Basis::mole) {
            throw RequestError(
                "it gives fractions by volume; give them by mole or by mass, or for an ideal gas "
                "give the parameter basis=mole");
        }
        if (nearby == Basis::mole || nearby == Basis::mass) {
            if (given_ != Basis::unstated && given_ != nearby) {
                throw RequestError("it is by " + std::string(basis_name(nearby)) +
                                   ", but the parameter basis is " +
                                   std::string(basis_name(given_)));
            }
            return nearby;
        }
        if (given_ != Basis::unstated) {
            return given_;
        }
        if (!unknown_heading_.empty()) {
            throw RequestError(in_quotes(unknown_heading_) +
                               (csv_.header_assumed() ? " has no fraction, and as a heading" : "") +
                               " does not say whether the fractions are by mole or by mass" +
                               ask_for_basis);
        }
        result_.notes.emplace_back(
            "the composition states no basis and was read as mole fractions; the parameter "
            "basis=mass reads it by mass");
        return Basis::mole;
    }

    CsvReader csv_;
    Basis given_;
    std::size_t column_;
    Basis stated_;  // by the column of fractions itself
    CompositionFile result_;
    std::vector<std::string> remarks_;
    std::string unknown_heading_;
    double sum_ = 0;
    bool with_percent_ = false;
    bool without_percent_ = false;
    bool ended_ = false;  // by a total
};

}  // namespace

CompositionFile read_composition(std::istream& stream, Basis given) {
    return CompositionReader(stream, given).read();
}

}  // namespace fluidtab::cli
