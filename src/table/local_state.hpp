// A state and its neighbourhood: what every table method computes, and all outputs follow from.
#pragma once

#include <algorithm>
#include <cmath>

#include "fluidtab/info.hpp"
#include "table/dual.hpp"

namespace fluidtab {

/// The derivatives are by any two coordinates that suit the method, the same for all members.
struct LocalState {
    Dual p, T, rho, u, h, s, c;
    Dual cp, cv;
    Dual mu, k;
    Dual Q, sigma;
    Phase phase = Phase::unknown;
};

/// What a look-up must compute beyond the values of p, T, rho, u, h, s, c, Q and the phase.
struct Needs {
    bool slopes = false;
    bool heat_capacities = false;
    bool transport = false;
    bool surface_tension = false;
    /// At Q = 0 and 1, the mixture's c and derivatives instead of the saturated phase's own.
    bool equilibrium = false;

    static constexpr Needs of(PropertySet properties) {
        return {properties.contains(Property::Gamma),
                properties.contains_any({Property::cp, Property::cv}),
                properties.contains_any({Property::mu, Property::k}),
                properties.contains(Property::sigma), false};
    }
};

/// Where `property` is stored; null for those that are derived (v, Z, phase, Gamma).
Dual LocalState::*member_of(Property property) noexcept;

Dual property_of(const LocalState& state, Property property, double gas_constant) noexcept;
double output_of(const LocalState& state, Output output, double gas_constant) noexcept;
State values_of(const LocalState& state, Status status, double gas_constant) noexcept;

/// Sets cp, cv, mu and k of a mixture of quality mixture.Q from its saturated phases, whose
/// derivatives must be in the mixture's coordinates.
void mix_phases(const LocalState& liquid, const LocalState& vapour, LocalState& mixture) noexcept;

inline Phase single_phase_label(double p, double T, double rho, const FluidConstants& fluid) {
    if (!fluid.condenses) {
        return Phase::vapour;
    }
    if (p >= fluid.pc) {
        return T >= fluid.Tc ? Phase::supercritical : Phase::liquid;
    }
    return T < fluid.Tc && rho > fluid.rhoc ? Phase::liquid : Phase::vapour;
}

/// 0 at the critical point, and 1 on the edge of the critical box.
inline double critical_distance(double p, double T, const FluidConstants& fluid) {
    return fluid.condenses
               ? std::max(std::abs(T / fluid.Tc - 1) / 0.002, std::abs(p / fluid.pc - 1) / 0.02)
               : HUGE_VAL;
}

inline bool in_critical_box(double p, double T, const FluidConstants& fluid) {
    return critical_distance(p, T, fluid) <= 1;
}

/// Within the critical box, the limits on T, p, rho, u, h and s are this much wider.
inline constexpr double critical_box_factor = 1000;

/// What an error in p is divided by: a liquid's pressure is ill-conditioned.
inline double pressure_scale(double p, double rho, double c) {
    return std::max(p, 0.01 * rho * c * c);
}

/// What an error in `property`, whose value is `value`, is divided by. For p it takes the
/// pressure_scale() as the value.
inline double error_scale(Property property, double value, const FluidConstants& fluid) {
    switch (property) {
        case Property::u:
        case Property::h: return std::max(std::abs(value), fluid.gas_constant * fluid.Tc);
        case Property::s: return std::max(std::abs(value), fluid.gas_constant);
        case Property::Q: return 1;
        default: return std::abs(value);
    }
}

}  // namespace fluidtab
