// The inputs, options and results of a look-up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>

#include "fluidtab/property.hpp"

namespace fluidtab {

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// Above the critical pressure a state is liquid below Tc and supercritical from Tc on. Below
/// that pressure it is vapour from Tc on. Saturated states (Q = 0 or 1) count as two-phase.
enum class Phase : std::uint8_t { liquid, vapour, supercritical, two_phase, unknown };

enum class Status : std::uint8_t {
    ok,
    outside_range,     ///< no state in the table's range has these inputs; outputs are NaN
    invalid_input,     ///< an input is NaN or infinite; outputs are NaN
    unsupported_pair,  ///< this table cannot be asked by these two properties; outputs are NaN
    missing_property,  ///< the table lacks a requested output; that one is NaN, the rest are good
    clamped,           ///< outside the range; the outputs are those of a state on its edge
    extrapolated,      ///< outside the range; the outputs continue those on its edge
    not_covered,       ///< inside the range, in a region that the table's method leaves out
    unverified,        ///< with Options::strict: the outputs are given, but may miss their limits
};

/// What a look-up returns for a state outside the range. The status says so in every case.
enum class Outside : std::uint8_t { nan, clamp, extrapolate };

struct Options {
    Outside outside = Outside::nan;
    /// The side for (p,T) within the tolerance of the saturation line: liquid or vapour.
    Phase hint = Phase::unknown;
    /// Gives the status `unverified` where the output `verified` would be 0.
    bool strict = false;
};

/// A number that knows which property it is, so that inputs cannot be swapped by mistake.
struct Value {
    Property property;
    double value;
};

template <Property Which>
struct ValueOf : Value {
    constexpr explicit ValueOf(double number) : Value{Which, number} {}
};

using Pressure = ValueOf<Property::p>;
using Temperature = ValueOf<Property::T>;
using Density = ValueOf<Property::rho>;
using Volume = ValueOf<Property::v>;
using InternalEnergy = ValueOf<Property::u>;
using Enthalpy = ValueOf<Property::h>;
using Entropy = ValueOf<Property::s>;
using Quality = ValueOf<Property::Q>;

/// One state; see Property for the units. What the table lacks is NaN.
struct State {
    double p = no_value;
    double T = no_value;
    double rho = no_value;
    double v = no_value;
    double u = no_value;
    double h = no_value;
    double s = no_value;
    double c = no_value;
    double cp = no_value;
    double cv = no_value;
    double Z = no_value;
    double mu = no_value;
    double k = no_value;
    double Q = no_value;
    double sigma = no_value;
    Phase phase = Phase::unknown;
    Status status = Status::ok;

    /// The member with this name; NaN for a property that a State does not hold.
    double operator[](Property property) const noexcept;
};

/// What a compressible flow solver needs for its fluxes and their Jacobian.
struct FlowState {
    double p = no_value;
    double T = no_value;
    double c = no_value;
    double dp_drho = no_value;  ///< at constant u
    double dp_du = no_value;    ///< at constant rho
    double dT_drho = no_value;  ///< at constant u
    double dT_du = no_value;    ///< at constant rho
    Status status = Status::ok;
};

/// One input of a batch: state i reads values[i * stride]. A stride of 0 repeats one value.
struct Input {
    Property property;
    const double* values;
    std::ptrdiff_t stride = 1;
};

/// One output of a batch: state i writes values[i]. It must not overlap an input.
struct Column {
    Output output;
    double* values;
};

std::string_view name(Phase phase) noexcept;           ///< "two-phase"
std::string_view name(Status status) noexcept;         ///< "outside_range"
std::string_view description(Status status) noexcept;  ///< "the state is outside the table's range"

}  // namespace fluidtab
