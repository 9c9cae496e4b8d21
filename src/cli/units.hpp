// Numbers with units, as people type them: "80bar", "-10 °C", "400 kJ/kg".
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "fluidtab/info.hpp"

namespace fluidtab::cli {

enum class Dimension : std::uint8_t {
    number,
    fraction,
    pressure,
    temperature,
    density,
    specific_volume,
    specific_energy,
    specific_entropy,  ///< heat capacities and gas constants too
    speed,
    viscosity,
    conductivity,
    surface_tension,
    molar_mass,
    length,
    area,
    time,
    mass_flow,
    power,
    heat_flux,
    angle,  ///< radians
};

Dimension dimension_of(Property property);

struct Unit {
    double scale = 1;
    double offset = 0;

    double to_si(double value) const { return value * scale + offset; }
    double from_si(double value) const { return (value - offset) / scale; }

    friend bool operator==(Unit, Unit) = default;
};

/// Empty text is the SI unit. Letter case matters only where it tells two units apart, and
/// kJ/(kg K), kJ/kg/K, kJ/kg-K and kJ kg-1 K-1 are one unit. Molar units need `molar_mass`, in
/// kg/mol.
std::optional<Unit> find_unit(std::string_view text, Dimension dimension,
                              double molar_mass = no_value);
/// The same, but throws RequestError with the known units.
Unit parse_unit(std::string_view text, Dimension dimension, double molar_mass = no_value);

/// Reads the number that `text` starts with and removes it. "nan" and "inf" are numbers, and so
/// is one too large for a double, which gives infinity.
std::optional<double> take_number(std::string_view& text);

/// A finite number and an optional unit, in SI. Throws RequestError.
double parse_quantity(std::string_view text, Dimension dimension, double molar_mass = no_value);
/// "1bar:500bar" or "1:500bar". Throws RequestError, also if only the low end has a unit.
Interval parse_interval(std::string_view text, Dimension dimension);

}  // namespace fluidtab::cli
