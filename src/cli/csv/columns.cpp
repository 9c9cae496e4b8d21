#include "cli/csv/columns.hpp"

#include <map>

#include "cli/csv/qualifiers.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

constexpr std::size_t longest_heading = 100;

// In lower case.
const std::map<std::string, Property>& property_spellings() {
    static const auto spellings = [] {
        using enum Property;
        std::map<std::string, Property> all{{"press", p},
                                            {"temp", T},
                                            {"ρ", rho},
                                            {"dens", rho},
                                            {"mass density", rho},
                                            {"specific internal energy", u},
                                            {"specific enthalpy", h},
                                            {"specific entropy", s},
                                            {"sound speed", c},
                                            {"sound spd", c},
                                            {"int. energy", u},
                                            {"therm. cond", k},
                                            {"thermal cond", k},
                                            {"volume", v},
                                            {"spec. volume", v},
                                            {"dryness fraction", Q},
                                            {"dynamic viscosity", mu},
                                            {"conductivity", k},
                                            {"quality", Q},
                                            {"vapour quality", Q},
                                            {"vapor quality", Q},
                                            {"vapor mass fraction", Q}};
        for (std::size_t n = 0; n < property_count; ++n) {
            const auto property = static_cast<Property>(n);
            all.emplace(lower_case(name(property)), property);
            all.emplace(description(property), property);
        }
        return all;
    }();
    return spellings;
}

}  // namespace

Heading split_heading(std::string_view cell) {
    cell = trim(cell);
    if (cell.starts_with('#')) {
        cell = trim(cell.substr(1));
    }
    constexpr std::string_view opening = "[({";
    const std::size_t kind =
        cell.empty() ? std::string_view::npos : std::string_view("])}").find(cell.back());
    const std::size_t start = kind == std::string_view::npos ? kind : cell.find(opening[kind]);
    // In "s / J/(kg K)" the brackets are a part of the unit.
    const std::string_view name = trim(cell.substr(0, start));
    if (start == std::string_view::npos || (name.ends_with('/') && kind == 1)) {
        return {printable(cell), ""};
    }
    return {printable(name), printable(trim(cell.substr(start + 1, cell.size() - start - 2)))};
}

std::optional<NamedProperty> named_property(std::string_view cell) {
    if (cell.size() > longest_heading) {
        return std::nullopt;
    }
    const Heading heading = split_heading(plain_heading(cell));
    const std::string name = join(split(heading.name, " "), " ");
    const std::string lower = replaced(lower_case(name), "_", " ");
    // The longest run of first words that names a property; the rest may be a unit.
    for (std::size_t end = lower.size(); end > 0 && end != std::string::npos;
         end = lower.find_last_of(" /,.:", end - 1)) {
        const auto found = property_spellings().find(lower.substr(0, end));
        if (found == property_spellings().end()) {
            continue;
        }
        std::string unit =
            name.substr(std::min(lower.find_first_not_of(" /,.:", end), name.size()));
        if (lower_case(unit).starts_with("in ") && heading.unit.empty()) {
            unit.erase(0, 3);
        }
        if (!unit.empty() && !heading.unit.empty()) {
            return std::nullopt;  // "p inlet [bar]"
        }
        const std::string_view symbol = fluidtab::name(found->second);
        return NamedProperty{found->second, unit + heading.unit,
                             end != symbol.size() || name.starts_with(symbol)};
    }
    return std::nullopt;
}

PropertyColumn::PropertyColumn(std::size_t index, Property property, std::string_view unit,
                               double molar_mass)
    : index_(index), property_(property), molar_mass_(molar_mass) {
    if (!unit.empty()) {
        unit_ = parse_unit(unit, dimension_of(property), molar_mass);
    }
}

double PropertyColumn::read(const CsvReader& reader, CsvRow& row) {
    const std::string& cell = row.cells.at(index_);
    CsvReader::Number number = reader.number(cell);
    Unit unit = unit_.value_or(Unit{});
    if (!number.unit.empty()) {
        if (number.unit != cell_unit_name_) {
            cell_unit_name_ = number.unit;
            cell_unit_ = find_unit(number.unit, dimension_of(property_), molar_mass_);
        }
        if (!cell_unit_) {
            number.fault =
                "is not a number, with or without a unit of " + std::string(description(property_));
        } else if (unit_ && unit_ != cell_unit_) {
            number.fault = "has another unit than its column";
        }
        unit = cell_unit_.value_or(unit);
    }
    if (number.fault.empty()) {
        return unit.to_si(number.value);
    }
    if (row.fault.empty()) {
        row.fault = std::string(name(property_)) +
                    (trim(cell).empty() ? " " : " = " + in_quotes(cell) + " ") + number.fault;
    }
    return no_value;
}

}  // namespace fluidtab::cli
