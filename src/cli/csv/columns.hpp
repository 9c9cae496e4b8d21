// Columns that hold properties: "p [bar]", "T (°C)", "Temperature / K", "h_kJ/kg".
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/csv/reader.hpp"
#include "cli/units.hpp"

namespace fluidtab::cli {

/// "p [bar]" is the name "p" and the unit "bar". Without brackets the unit is empty.
struct Heading {
    std::string name;
    std::string unit;
};
Heading split_heading(std::string_view cell);

/// The property that a header's cell names, and the text that stands where its unit would. That
/// text may be no unit of the property, as in "t [s]" and "p_inlet".
struct NamedProperty {
    Property property;
    std::string unit;
    bool exact;  ///< false for a symbol in another letter case, such as t for T
};
std::optional<NamedProperty> named_property(std::string_view cell);

/// Reads one column's cells in SI units. A cell may have its own unit if the column has none.
class PropertyColumn {
public:
    /// Throws RequestError if `unit` is no unit of the property.
    PropertyColumn(std::size_t index, Property property, std::string_view unit, double molar_mass);

    std::size_t index() const { return index_; }
    Property property() const { return property_; }
    const std::optional<Unit>& unit() const { return unit_; }

    /// NaN if the cell gives no value. The cause then goes to row.fault, if that is empty.
    double read(const CsvReader& reader, CsvRow& row);

private:
    std::size_t index_;
    Property property_;
    double molar_mass_;
    std::optional<Unit> unit_;
    std::string cell_unit_name_;  // the last one met, which is slow to look up
    std::optional<Unit> cell_unit_;
};

}  // namespace fluidtab::cli
