#include "cli/csv/state_reader.hpp"

#include <algorithm>
#include <map>

#include "cli/words.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::cli {
namespace {

// From the weakest claim to be a property's column to the strongest.
enum class Claim : std::uint8_t { wrong_unit, other_case, exact, named_by_user };

struct Candidate {
    std::size_t index;
    Property property;
    std::string unit;
    Claim claim;
};

std::optional<Candidate> candidate_in(const Cells& header, std::size_t index,
                                      const StateLayout& layout) {
    const Heading heading = split_heading(header[index]);
    const std::optional<NamedProperty> named = named_property(header[index]);
    for (const ColumnName& given : layout.names) {
        const std::string wanted = lower_case(given.heading);
        if (wanted == lower_case(trim(header[index])) || wanted == lower_case(heading.name)) {
            const bool own_unit =
                named && named->property == given.property &&
                find_unit(named->unit, dimension_of(given.property), layout.molar_mass);
            const std::string& unit = own_unit ? named->unit : heading.unit;
            const bool same_case =
                given.heading == trim(header[index]) || given.heading == heading.name;
            return Candidate{index, given.property, given.unit.empty() ? unit : given.unit,
                             same_case ? Claim::named_by_user : Claim::exact};
        }
    }
    const auto renamed = [&](const ColumnName& given) { return given.property == named->property; };
    if (!named || !layout.candidates.contains(named->property) ||
        (!layout.takes_all && layout.names.size() >= layout.count) ||
        std::any_of(layout.names.begin(), layout.names.end(), renamed)) {
        return std::nullopt;
    }
    const bool fits =
        find_unit(named->unit, dimension_of(named->property), layout.molar_mass).has_value();
    return Candidate{index, named->property, named->unit,
                     !fits          ? Claim::wrong_unit
                     : named->exact ? Claim::exact
                                    : Claim::other_case};
}

std::vector<Candidate> candidates_in(const Cells& header, const StateLayout& layout) {
    std::vector<Candidate> all;
    for (std::size_t index = 0; index < header.size(); ++index) {
        if (std::optional<Candidate> candidate = candidate_in(header, index, layout)) {
            all.push_back(std::move(*candidate));
        }
    }
    return all;
}

WantedHeader header_of_states(const StateLayout& layout) {
    std::vector<std::string> names;
    for (std::size_t n = 0; n < property_count; ++n) {
        if (const auto property = static_cast<Property>(n); layout.candidates.contains(property)) {
            names.emplace_back(name(property));
        }
    }
    std::string description =
        (names.size() > layout.count ? std::to_string(layout.count) + " of " : std::string()) +
        join(names, ", ");
    for (const ColumnName& given : layout.names) {
        description += ", " + std::string(name(given.property)) + " as " + in_quotes(given.heading);
    }
    const auto numeric_columns = [layout](const Cells& header) {
        const std::vector<Candidate> all = candidates_in(header, layout);
        std::vector<std::size_t> usable;
        std::vector<std::size_t> any;
        for (const Candidate& candidate : all) {
            any.push_back(candidate.index);
            if (candidate.claim != Claim::wrong_unit) {
                usable.push_back(candidate.index);
            }
        }
        // A header with an unknown unit is still the header, and gets its own message.
        if (usable.size() >= layout.count) {
            return usable;
        }
        return any.size() >= layout.count ? any : std::vector<std::size_t>();
    };
    return {numeric_columns, description + " (--column maps other names)"};
}

// Keeps the strongest claim to each property, and drops wrong units if enough is left.
std::vector<Candidate> choose_columns(const Cells& header, const StateLayout& layout,
                                      std::vector<std::string>& notes) {
    const std::vector<Candidate> all = candidates_in(header, layout);
    std::map<Property, Candidate> best;
    for (const Candidate& candidate : all) {
        Candidate& holder = best.try_emplace(candidate.property, candidate).first->second;
        holder = candidate.claim > holder.claim ? candidate : holder;
    }
    const auto usable =
        static_cast<std::size_t>(std::count_if(best.begin(), best.end(), [](const auto& b) {
            return b.second.claim != Claim::wrong_unit;
        }));
    std::vector<Candidate> chosen;
    std::vector<std::string> headings;
    for (const Candidate& candidate : all) {
        const Candidate& holder = best.at(candidate.property);
        const std::string symbol(name(candidate.property));
        const std::string heading = in_quotes(header[candidate.index]);
        if (layout.takes_all && holder.claim == Claim::wrong_unit &&
            find_unit(candidate.unit, dimension_of(candidate.property), 1)) {
            throw FileError("the column " + heading +
                            " is per mole; give the molar mass, as in --param M=44.01g/mol");
        }
        if (candidate.claim == Claim::wrong_unit && usable >= layout.count) {
            if (holder.index == candidate.index) {
                notes.push_back(join({"the column", heading, "is not", symbol + ", since",
                                      in_quotes(candidate.unit), "is no unit of it"},
                                     " "));
            }
        } else if (holder.index == candidate.index) {
            chosen.push_back(candidate);
            headings.push_back(heading);
        } else if (holder.claim == candidate.claim) {
            throw FileError(
                join({"both", in_quotes(header[holder.index]), "and", heading, "may be",
                      symbol + "; rename one, or choose with --column", symbol + "=NAME"},
                     " "));
        } else if (candidate.claim == Claim::other_case) {
            notes.push_back(
                join({symbol, "is the column", in_quotes(header[holder.index]) + ", not", heading},
                     " "));
        }
    }
    for (const ColumnName& given : layout.names) {
        if (!best.contains(given.property)) {
            throw FileError("it has no column " + in_quotes(given.heading));
        }
    }
    if (!layout.takes_all && chosen.size() != layout.count) {
        throw FileError("the columns " + join(headings, ", ") +
                        " could each be an input; choose with --pair, as in --pair p,h");
    }
    return chosen;
}

}  // namespace

StateReader::StateReader(std::istream& stream, const StateLayout& layout)
    : csv_(stream, layout.format, header_of_states(layout)),
      may_be_empty_(layout.may_be_empty),
      is_gap_(layout.is_gap) {
    for (const Candidate& column : choose_columns(csv_.header(), layout, notes_)) {
        try {
            columns_.emplace_back(column.index, column.property, column.unit, layout.molar_mass);
        } catch (const RequestError& error) {
            throw FileError("in the column " + in_quotes(csv_.header()[column.index]) + ", " +
                            error.what() + ", or name the column and its unit with --column" +
                            csv_.encoding_advice());
        }
    }
    if (CsvRow row; csv_.next(row)) {
        take_unit_row(row, layout.molar_mass);
        if (unit_row_.empty()) {
            first_row_ = std::move(row);
        }
    }
}

// A row with no number and some unit holds units. Every one of them must then be known.
void StateReader::take_unit_row(const CsvRow& row, double molar_mass) {
    std::vector<std::string> units;
    bool any_unit = false;
    for (const PropertyColumn& column : columns_) {
        const Heading heading = split_heading(row.cells[column.index()]);
        units.push_back(heading.name.empty() ? heading.unit : row.cells[column.index()]);
        const bool known =
            find_unit(units.back(), dimension_of(column.property()), molar_mass).has_value();
        if (!known && read_written_number(units.back()).valid()) {
            return;
        }
        const bool wordy = !trim(units.back()).empty() && trim(units.back()) != "1";
        any_unit |= wordy && (known || heading.name.empty());
    }
    if (!any_unit) {
        return;
    }
    const std::string place = "in line " + std::to_string(row.line) + ", ";
    for (std::size_t n = 0; n < columns_.size(); ++n) {
        try {
            const PropertyColumn below(columns_[n].index(), columns_[n].property(), trim(units[n]),
                                       molar_mass);
            if (below.unit() && columns_[n].unit() && below.unit() != columns_[n].unit()) {
                throw FileError(place + in_quotes(units[n]) + " is not the unit in the header");
            }
            columns_[n] = below.unit() ? below : columns_[n];
        } catch (const RequestError& error) {
            throw FileError(place + error.what());
        }
    }
    unit_row_ = row.cells;
}

bool StateReader::next(CsvRow& row, std::vector<double>& values) {
    if (first_row_) {
        row = std::move(*first_row_);
        first_row_.reset();
    } else if (!csv_.next(row)) {
        return false;
    }
    values.clear();
    for (PropertyColumn& column : columns_) {
        const std::string_view cell = trim(row.cells.at(column.index()));
        const bool blank = (may_be_empty_.contains(column.property()) && cell.empty()) ||
                           (is_gap_ != nullptr && is_gap_(column.property(), cell));
        values.push_back(blank ? no_value : column.read(csv_, row));
    }
    if (!row.fault.empty()) {
        values.assign(columns_.size(), no_value);
    }
    return true;
}

std::vector<std::string> StateReader::notes() const {
    std::vector<std::string> notes = csv_.notes();
    notes.insert(notes.begin(), notes_.begin(), notes_.end());
    return notes;
}

}  // namespace fluidtab::cli
