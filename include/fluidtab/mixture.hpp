// What a mixture's table has beyond a pure fluid's. docs/mixtures.md describes these tables.
#pragma once

#include <span>
#include <string>

#include "fluidtab/table.hpp"

namespace fluidtab {

struct Component {
    std::string name;
    double mole_fraction = no_value;
    double molar_mass = no_value;  ///< kg/mol
};

/// Empty for a pure fluid. Valid while a copy of the table lives.
std::span<const Component> components(const Table& table) noexcept;

/// The pressures that have answers, Pa. A mixture's end below its critical pressure, and states
/// from there to the end of info().p are not_covered.
Interval covered_pressures(const Table& table) noexcept;

/// The mole fractions in each phase, in the order of components(); NaN for a phase that is absent.
/// Each span takes one value per component, or the status is invalid_input. A pure fluid gives
/// missing_property.
Status phase_compositions(const Table& table, Value first, Value second, std::span<double> liquid,
                          std::span<double> vapour, Options options = {}) noexcept;

}  // namespace fluidtab
