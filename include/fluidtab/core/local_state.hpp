// A state and its neighbourhood: what every table computes, and all outputs follow from.
#pragma once

#include "fluidtab/core/dual.hpp"
#include "fluidtab/info.hpp"

namespace fluidtab::core {

/// The derivatives are by any two coordinates that suit the table, the same for all members.
template <class Number>
struct LocalState {
    Number p = unknown<Number>();
    Number T = unknown<Number>();
    Number rho = unknown<Number>();
    Number u = unknown<Number>();
    Number h = unknown<Number>();
    Number s = unknown<Number>();
    Number c = unknown<Number>();
    Number cp = unknown<Number>();
    Number cv = unknown<Number>();
    Number mu = unknown<Number>();
    Number k = unknown<Number>();
    Number Q = unknown<Number>();
    Number sigma = unknown<Number>();
    /// Of all lanes. A single phase may be left unknown; phase_of() then labels it.
    Phase phase = Phase::unknown;
};

/// Where `property` is stored; null for those that are derived.
template <class Number>
FLUIDTAB_INLINE constexpr Number LocalState<Number>::*member_of(Property property) {
    using State = LocalState<Number>;
    switch (property) {
        case Property::p: return &State::p;
        case Property::T: return &State::T;
        case Property::rho: return &State::rho;
        case Property::u: return &State::u;
        case Property::h: return &State::h;
        case Property::s: return &State::s;
        case Property::c: return &State::c;
        case Property::cp: return &State::cp;
        case Property::cv: return &State::cv;
        case Property::mu: return &State::mu;
        case Property::k: return &State::k;
        case Property::Q: return &State::Q;
        case Property::sigma: return &State::sigma;
        default: return nullptr;
    }
}

/// A stored property.
template <class Number>
FLUIDTAB_INLINE Number& stored(LocalState<Number>& state, Property property) {
    return state.*member_of<Number>(property);
}

/// What a look-up must compute beyond the values of p, T, rho, u, h, s, c and Q.
struct Needs {
    bool slopes = false;
    bool heat_capacities = false;
    bool transport = false;
    bool surface_tension = false;
    /// At Q = 0 and 1, the two-phase c and derivatives instead of the saturated phase's own.
    bool equilibrium = false;
    /// Whether the slopes of p, T, rho, u, h, s and Q are enough.
    bool state_slopes_only = false;
    /// Whether these may be left out, which spares a division.
    bool without_u = false;
    bool without_h = false;

    /// For the values of these properties.
    static FLUIDTAB_INLINE constexpr Needs of(PropertySet wanted) {
        using P = Property;
        return {wanted.contains_any(property_set<P::Gamma, P::alpha, P::mu_JT>()),
                wanted.contains_any(property_set<P::cp, P::cv, P::Pr, P::cp_cv>()),
                wanted.contains_any(property_set<P::mu, P::k, P::Pr>()), wanted.contains(P::sigma)};
    }
};

/// A Phase's number: liquid, vapour or supercritical.
template <class Real>
FLUIDTAB_INLINE Real single_phase_number(const Real& p, const Real& T, const Real& rho,
                                         const FluidConstants& fluid) {
    const Real liquid = static_cast<double>(Phase::liquid);
    const Real vapour = static_cast<double>(Phase::vapour);
    const Real supercritical = static_cast<double>(Phase::supercritical);
    if (!fluid.condenses) {
        return vapour;
    }
    return select(T >= fluid.Tc, select(p >= fluid.pc, supercritical, vapour),
                  select(p >= fluid.pc, liquid, select(rho > fluid.rhoc, liquid, vapour)));
}

FLUIDTAB_INLINE Phase single_phase_label(double p, double T, double rho,
                                         const FluidConstants& fluid) {
    return static_cast<Phase>(static_cast<int>(single_phase_number(p, T, rho, fluid)));
}

/// A Phase's number.
template <class Number>
FLUIDTAB_INLINE RealOf<Number> phase_of(const LocalState<Number>& state,
                                        const FluidConstants& fluid) {
    const RealOf<Number> given = static_cast<double>(state.phase);
    if (state.phase != Phase::unknown) {
        return given;
    }
    const auto& p = value_of(state.p);
    // NOLINTNEXTLINE(misc-redundant-expression): false for NaN.
    return select(p == p, single_phase_number(p, value_of(state.T), value_of(state.rho), fluid),
                  given);
}

namespace detail {

// Those that are made of slopes. They have one order of derivatives fewer than the state.
template <class Inner>
FLUIDTAB_FUNCTION Inner response(const LocalState<Dual<Inner>>& state, Property property) {
    if (property == Property::Gamma) {
        return 1.0 + state.rho.value / state.c.value * partial(state.c, state.rho, state.s);
    }
    if (property == Property::mu_JT) {
        return partial(state.T, state.p, state.h);
    }
    // A boiling fluid expands with no change of temperature.
    const Inner alpha = -1.0 * partial(state.rho, state.T, state.p) / state.rho.value;
    const auto& Q = value_of(state.Q);
    return state.phase == Phase::two_phase ? select(Q * (1.0 - Q) == 0.0, alpha, unknown<Inner>())
                                           : alpha;
}

template <class Number>
FLUIDTAB_FUNCTION Number derived(const LocalState<Number>& state, Property property,
                                 const FluidConstants& fluid) {
    switch (property) {
        case Property::v: return 1.0 / state.rho;
        case Property::Z: return state.p / (fluid.gas_constant * (state.rho * state.T));
        case Property::phase: return widen<Number>(phase_of(state, fluid));
        case Property::kappa: return state.rho * state.c * state.c / state.p;
        case Property::M: return fluid.molar_mass + 0.0 * state.T;  // NaN if there is no state
        case Property::Pr: return state.cp * state.mu / state.k;
        case Property::cp_cv: return state.cp / state.cv;
        case Property::Gamma:
        case Property::alpha:
        case Property::mu_JT:
            if constexpr (order_of < Number >> 0) {
                return widen<Number>(response(state, property));
            }
            [[fallthrough]];
        default: return unknown<Number>();
    }
}

}  // namespace detail

/// NaN for what the state cannot tell, such as another phase's own properties.
template <class Number>
FLUIDTAB_INLINE Number property_of(const LocalState<Number>& state, Property property,
                                   const FluidConstants& fluid) {
    const auto member = member_of<Number>(property);
    return member != nullptr ? state.*member : detail::derived(state, property, fluid);
}

/// NaN if the state has too few derivatives for it.
template <class Number>
FLUIDTAB_INLINE RealOf<Number> output_of(const LocalState<Number>& state, Output output,
                                         const FluidConstants& fluid) {
    const Number of = property_of(state, output.property, fluid);
    if (!output.is_derivative) {
        return value_of(of);
    }
    if constexpr (order_of < Number >> 0) {
        const Number by = property_of(state, output.by, fluid);
        const Number held = property_of(state, output.constant, fluid);
        if (!output.is_second_derivative) {
            using First = Dual<RealOf<Number>>;
            return partial(narrow<First>(of), narrow<First>(by), narrow<First>(held));
        }
        if constexpr (order_of < Number >> 1) {
            return partial(partial(of, by, held), property_of(state, output.second_by, fluid).value,
                           property_of(state, output.second_constant, fluid).value);
        }
    }
    return unknown<RealOf<Number>>();
}

/// Null unless the state holds the output as it is. `axes` are the coordinates of its slopes.
template <class Number>
FLUIDTAB_INLINE const RealOf<Number>* held_output(const LocalState<Number>& state, Output output,
                                                  Pair axes) {
    const auto member = member_of<Number>(output.property);
    if (member == nullptr || !output.is_derivative) {
        return member == nullptr ? nullptr : &value_of(state.*member);
    }
    if constexpr (order_of<Number> == 1) {
        if (Pair{output.by, output.constant} == axes) {
            return &(state.*member).dx;
        }
        if (Pair{output.constant, output.by} == axes) {
            return &(state.*member).dy;
        }
    }
    return nullptr;
}

/// The values that a State holds. v, Z and the phase are left out unless they are `wanted`.
template <class Number>
FLUIDTAB_INLINE State values_of(const LocalState<Number>& local, Status status, PropertySet wanted,
                                const FluidConstants& fluid) {
    State state{value_of(local.p),
                value_of(local.T),
                value_of(local.rho),
                no_value,
                value_of(local.u),
                value_of(local.h),
                value_of(local.s),
                value_of(local.c),
                value_of(local.cp),
                value_of(local.cv),
                no_value,
                value_of(local.mu),
                value_of(local.k),
                value_of(local.Q),
                value_of(local.sigma),
                local.phase,
                status};
    if (wanted.contains_any(property_set<Property::v, Property::Z>())) {
        state.v = 1 / state.rho;
        state.Z = state.p * state.v / (fluid.gas_constant * state.T);
    }
    if (wanted.contains(Property::phase)) {
        state.phase = static_cast<Phase>(static_cast<int>(phase_of(local, fluid)));
    }
    return state;
}

FLUIDTAB_INLINE FlowState flow_of(const LocalState<Dual<double>>& state, Status status) {
    return {state.p.value,
            state.T.value,
            state.c.value,
            partial(state.p, state.rho, state.u),
            partial(state.p, state.u, state.rho),
            partial(state.T, state.rho, state.u),
            partial(state.T, state.u, state.rho),
            status};
}

/// Sets cp, cv, mu and k of a two-phase state from its saturated phases, whose derivatives must be
/// in the same coordinates. cp and cv go by mass, k by volume, and mu by McAdams's rule.
template <class Lower, class Number>
FLUIDTAB_INLINE void mix_phases(const LocalState<Lower>& liquid, const LocalState<Lower>& vapour,
                                LocalState<Number>& state) {
    const Lower& Q = narrow<Lower>(state.Q);
    const Lower void_fraction = Q * narrow<Lower>(state.rho) / vapour.rho;
    state.cp = widen<Number>(mix(liquid.cp, vapour.cp, Q));
    state.cv = widen<Number>(mix(liquid.cv, vapour.cv, Q));
    state.mu = widen<Number>(1.0 / mix(1.0 / liquid.mu, 1.0 / vapour.mu, Q));
    state.k = widen<Number>(mix(liquid.k, vapour.k, void_fraction));
}

}  // namespace fluidtab::core
