#include "cli/data_rows.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "cli/csv/qualifiers.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

struct NamedPhase {
    Phase phase;
    double Q = no_value;  // of a saturated one
};

// "Sat. Liquid" and "sat_liquid" are both "sat liquid".
std::string plain_words(std::string_view cell) {
    return join(split(lower_case(cell), " ._-:()"), " ");
}

std::optional<NamedPhase> named_phase(std::string_view cell) {
    using enum Phase;
    static const auto words = [] {
        std::map<std::string, NamedPhase> all;
        const auto add = [&](NamedPhase meaning, std::string_view spellings) {
            for (const std::string& spelling : split(spellings, ",")) {
                all.emplace(spelling, meaning);
            }
        };
        add({liquid},
            "liquid,liq,l,subcooled,sub cooled,subcooled liquid,compressed,compressed "
            "liquid,supercritical liquid");
        add({vapour},
            "vapour,vapor,vap,v,gas,g,superheated,superheated vapour,superheated vapor,superheated "
            "steam,superheated gas,supercritical gas");
        add({supercritical},
            "supercritical,super critical,supercritical fluid,critical,critical point");
        add({two_phase},
            "two phase,twophase,2 phase,wet,wet steam,mixture,saturated mixture,liquid "
            "vapour,liquid vapor");
        add({unknown}, "saturated,sat");
        for (const std::string prefix : {"saturated ", "sat "}) {
            for (const char* name : {"liquid", "liq", "water"}) {
                add({liquid, 0}, prefix + name);
            }
            for (const char* name : {"vapour", "vapor", "vap", "steam", "gas"}) {
                add({vapour, 1}, prefix + name);
            }
        }
        return all;
    }();
    const auto found = words.find(plain_words(cell));
    return found == words.end() ? std::nullopt : std::optional(found->second);
}

bool marks_no_value(std::string_view cell) {
    static const std::set<std::string> marks{"undefined", "infinite", "nan",  "na", "n/a", "#n/a",
                                             "n a",       "null",     "none", "—",  "–",   "?"};
    return cell.find_first_not_of("-.*") == std::string_view::npos ||
           marks.contains(plain_words(cell));
}

bool is_gap_in_data(Property property, std::string_view cell) {
    return marks_no_value(cell) || (property == Property::Q && named_phase(cell));
}

bool names_a_summary(const std::string& cell) {
    static const std::set<std::string> statistics{"mean",
                                                  "average",
                                                  "avg",
                                                  "median",
                                                  "min",
                                                  "max",
                                                  "minimum",
                                                  "maximum",
                                                  "count",
                                                  "std",
                                                  "stdev",
                                                  "std dev",
                                                  "standard deviation"};
    return names_total(cell) || statistics.contains(plain_words(cell));
}

class DataRows {
public:
    DataRows(std::istream& stream, const StateLayout& layout, DataRequest& request)
        : reader_(stream, layout), request_(request) {
        const Cells& header = reader_.csv().header();
        for (std::size_t index = 0; index < header.size(); ++index) {
            const std::string heading = plain_words(split_heading(header[index]).name);
            const auto column = std::ranges::find(reader_.columns(), index, &PropertyColumn::index);
            if (column != reader_.columns().end()) {
                quality_column_ = column->property() == Property::Q ? index : quality_column_;
            } else if (heading == "phase" && !phase_column_) {
                phase_column_ = index;
            } else {
                other_columns_.push_back(index);
            }
        }
    }

    std::vector<std::string> read() {
        CsvRow row;
        for (std::vector<double> values; reader_.next(row, values);) {
            if (const std::string cause = why_no_point(row, values); !cause.empty()) {
                left_out_[cause].push_back(std::to_string(row.line));
            } else {
                add_point(row, values);
            }
        }
        const auto is_nan = [](double value) { return std::isnan(value); };
        if (!std::ranges::all_of(qualities_, is_nan) || quality_column_) {
            request_.columns[Property::Q] = qualities_;
        }
        if (labelled_) {
            request_.columns[Property::phase] = phases_;
        }
        return notes();
    }

private:
    std::string why_no_point(const CsvRow& row, const std::vector<double>& values) const {
        if (row.cells == reader_.unit_row()) {
            return "repeats the units";
        }
        if (std::ranges::any_of(row.cells, names_a_summary) || is_sum(values)) {
            return "is a total or another summary";
        }
        const auto filled = std::ranges::count_if(
            row.cells, [](const std::string& cell) { return !trim(cell).empty(); });
        return filled == 1 && !trim(row.cells[0]).empty() &&
                       !read_written_number(row.cells[0]).valid()
                   ? "is only a line of text"
                   : "";
    }

    // Of all the points above, in every column. A unit such as degC shifts each term.
    bool is_sum(const std::vector<double>& values) const {
        bool all = request_.lines.size() >= 3;
        std::size_t matches = 0;
        for (std::size_t n = 0; all && n < values.size(); ++n) {
            const double value = values[n] - reader_.columns()[n].unit().value_or(Unit{}).offset;
            all = !(std::abs(value - sums_[n]) > 1e-3 * std::abs(sums_[n]));
            matches += std::isnan(value) ? 0U : 1U;
        }
        return all && matches >= 3;
    }

    void add_point(const CsvRow& row, const std::vector<double>& values) {
        if (!row.fault.empty()) {
            throw FileError("in line " + std::to_string(row.line) + ", " + row.fault);
        }
        if (request_.lines.size() == max_data_points) {
            throw FileError("it has more than " + std::to_string(max_data_points) + " points");
        }
        request_.lines.push_back(row.line);
        sums_.resize(values.size());
        double Q = no_value;
        for (std::size_t n = 0; n < values.size(); ++n) {
            const PropertyColumn& column = reader_.columns()[n];
            sums_[n] +=
                std::isnan(values[n]) ? 0 : values[n] - column.unit().value_or(Unit{}).offset;
            if (column.property() == Property::Q) {
                Q = values[n];
            } else {
                request_.columns[column.property()].push_back(values[n]);
            }
        }
        const NamedPhase named = phase_of(row, Interval{0, 1}.contains(Q));
        qualities_.push_back(std::isnan(named.Q) ? Q : named.Q);
        phases_.push_back(named.phase == Phase::unknown ? no_value
                                                        : static_cast<double>(named.phase));
    }

    NamedPhase phase_of(const CsvRow& row, bool has_quality) {
        // A column of phases may have any heading, such as "State" or "Region".
        if (!phase_column_ && request_.lines.size() == 1) {
            const auto found = std::ranges::find_if(other_columns_, [&](std::size_t index) {
                return trim(row.cells[index]).size() > 2 && named_phase(row.cells[index]);
            });
            if (found != other_columns_.end()) {
                phase_column_ = *found;
                other_columns_.erase(found);
            }
        }
        for (const std::optional<std::size_t> index : {phase_column_, quality_column_}) {
            const std::string_view cell = index ? trim(row.cells[*index]) : "";
            if (const std::optional<NamedPhase> named = named_phase(cell)) {
                labelled_ = true;
                return *named;
            }
            if (index == phase_column_ && !has_quality && !marks_no_value(cell)) {
                throw FileError(
                    "in line " + std::to_string(row.line) + ", phase = " + in_quotes(cell) +
                    " is not liquid, vapour or supercritical, and no Q marks a mixture");
            }
        }
        // REFPROP's word for the quality of a supercritical state.
        const bool undefined =
            quality_column_ && plain_words(row.cells[*quality_column_]) == "undefined";
        return {undefined && !phase_column_ ? Phase::supercritical : Phase::unknown};
    }

    std::vector<std::string> notes() const {
        std::vector<std::string> notes = reader_.notes();
        std::vector<std::string> headings;
        for (const std::size_t index : other_columns_) {
            const std::string& heading = reader_.csv().header()[index];
            headings.push_back(trim(heading).empty() ? "number " + std::to_string(index + 1)
                                                     : in_quotes(heading));
        }
        if (!headings.empty()) {
            notes.push_back("these columns are not used (--column maps other names): " +
                            join(headings, ", "));
        }
        for (const auto& [cause, lines] : left_out_) {
            notes.push_back("a row is left out where it " + cause + ": line " +
                            join(lines, ", line "));
        }
        return notes;
    }

    StateReader reader_;
    DataRequest& request_;
    std::optional<std::size_t> phase_column_;
    std::optional<std::size_t> quality_column_;
    std::vector<std::size_t> other_columns_;
    std::vector<double> sums_;  // per column that is read
    std::vector<double> qualities_;
    std::vector<double> phases_;
    bool labelled_ = false;
    std::map<std::string, std::vector<std::string>> left_out_;  // lines, by cause
};

}  // namespace

std::vector<std::string> read_data_rows(std::istream& stream, const CsvFormat& format,
                                        const std::vector<ColumnName>& names,
                                        DataRequest& request) {
    using enum Property;
    const StateLayout layout{.format = format,
                             .candidates = {p, T, rho, v, u, h, s, c, cp, cv, mu, k, Q},
                             .count = 3,
                             .names = names,
                             .molar_mass = request.molar_mass,
                             .takes_all = true,
                             .is_gap = is_gap_in_data};
    return DataRows(stream, layout, request).read();
}

}  // namespace fluidtab::cli
