// The accuracy promise, in one place for fitting and for verifying. See docs/accuracy.md.
#pragma once

#include <cmath>

#include "fluidtab/source.hpp"
#include "table/local_state.hpp"

namespace fluidtab {

/// The limit on an error over its scale, in units of the tolerance. Infinite where there is none.
inline double limit_factor(Property property, bool critical_box) {
    switch (property) {
        case Property::c:
        case Property::cp:
        case Property::cv: return critical_box ? HUGE_VAL : 100;
        case Property::mu:
        case Property::k: return critical_box ? HUGE_VAL : 1000;
        case Property::sigma: return HUGE_VAL;
        default: return critical_box ? critical_box_factor : 1;
    }
}

inline constexpr double derivative_limit_factor = 1000;

/// In most conductivity correlations the critical enhancement ends, with a cusp, at this T/Tc.
inline constexpr double enhancement_end = 1.5;

/// One of p, T, rho, u, h, s, c, cp and cv; NaN for any other.
inline double value_of(const SourceState& state, Property property) {
    switch (property) {
        case Property::p: return state.p;
        case Property::T: return state.T;
        case Property::rho: return state.rho;
        case Property::u: return state.u;
        case Property::h: return state.h();
        case Property::s: return state.s;
        case Property::c: return std::sqrt(state.c_squared());
        case Property::cp: return state.cp();
        case Property::cv: return state.cv;
        default: return no_value;
    }
}

/// One of p, T, rho, u, h and s with its derivatives by rho and T.
inline Dual with_slopes(const SourceState& state, Property property) {
    const Dual p{state.p, state.dp_drho, state.dp_dT};
    const Dual rho{state.rho, 1, 0};
    const double v_squared = 1 / (state.rho * state.rho);
    const Dual u{state.u, (state.p - state.T * state.dp_dT) * v_squared, state.cv};
    switch (property) {
        case Property::p: return p;
        case Property::T: return {state.T, 0, 1};
        case Property::rho: return rho;
        case Property::u: return u;
        case Property::h: return u + p / rho;
        case Property::s: return {state.s, -state.dp_dT * v_squared, state.cv / state.T};
        default: return {};
    }
}

inline double error_scale(Property property, const SourceState& state,
                          const FluidConstants& fluid) {
    return property == Property::p
               ? pressure_scale(state.p, state.rho, value_of(state, Property::c))
               : error_scale(property, value_of(state, property), fluid);
}

}  // namespace fluidtab
