// The scales on which the accuracy promise measures errors. See docs/accuracy.md.
#pragma once

#include "fluidtab/core/lanes.hpp"
#include "fluidtab/info.hpp"

namespace fluidtab::core {

/// 0 at the critical point, and 1 on the edge of the critical box.
FLUIDTAB_INLINE double critical_distance(double p, double T, const FluidConstants& fluid) {
    return fluid.condenses ? max(abs(T / fluid.Tc - 1) / 0.002, abs(p / fluid.pc - 1) / 0.02)
                           : HUGE_VAL;
}

FLUIDTAB_INLINE bool in_critical_box(double p, double T, const FluidConstants& fluid) {
    return critical_distance(p, T, fluid) <= 1;
}

/// Within the critical box, the limits on T, p, rho, u, h and s are this much wider.
inline constexpr double critical_box_factor = 1000;

/// What an error in p is divided by: a liquid's pressure is ill-conditioned.
FLUIDTAB_INLINE double pressure_scale(double p, double rho, double c) {
    return max(p, 0.01 * rho * c * c);
}

/// What an error in `property`, whose value is `value`, is divided by. For p it takes the
/// pressure_scale() as the value.
FLUIDTAB_INLINE double error_scale(Property property, double value, const FluidConstants& fluid) {
    switch (property) {
        case Property::u:
        case Property::h: return max(abs(value), fluid.gas_constant * fluid.Tc);
        case Property::s: return max(abs(value), fluid.gas_constant);
        case Property::Q: return 1;
        default: return abs(value);
    }
}

}  // namespace fluidtab::core
