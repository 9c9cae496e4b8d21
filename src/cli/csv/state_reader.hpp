// Reads states from CSV: picks the input columns, and gives their values in SI units.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/csv/columns.hpp"

namespace fluidtab::cli {

/// A column that the user names, as in `--column 'p[bar]=inlet'`.
struct ColumnName {
    Property property;
    std::string heading;
    std::string unit;  ///< empty to take the header's
};

struct StateLayout {
    CsvFormat format;
    PropertySet candidates;  ///< what the columns may hold
    std::size_t count = 2;   ///< how many of the candidates the file must have
    std::vector<ColumnName> names;
    double molar_mass = no_value;  ///< kg/mol, for molar units
    bool takes_all = false;        ///< whether it may have more than `count`, which are all read
    PropertySet may_be_empty;      ///< where an empty cell is NaN, and no fault
    /// Other cells that are NaN and no fault, such as "undefined". May be null.
    bool (*is_gap)(Property, std::string_view) = nullptr;
};

class StateReader {
public:
    /// Throws FileError, with the cause alone, if the columns are missing or in doubt.
    StateReader(std::istream& stream, const StateLayout& layout);

    const CsvReader& csv() const { return csv_; }
    /// In the file's order.
    const std::vector<PropertyColumn>& columns() const { return columns_; }
    /// The row of units below the header, or no cells.
    const Cells& unit_row() const { return unit_row_; }
    std::vector<std::string> notes() const;

    /// Sets one value per column; all are NaN if the row has a fault. False at the end.
    bool next(CsvRow& row, std::vector<double>& values);

private:
    void take_unit_row(const CsvRow& row, double molar_mass);

    CsvReader csv_;
    PropertySet may_be_empty_;
    bool (*is_gap_)(Property, std::string_view);
    std::vector<PropertyColumn> columns_;
    Cells unit_row_;
    std::optional<CsvRow> first_row_;
    std::vector<std::string> notes_;
};

}  // namespace fluidtab::cli
