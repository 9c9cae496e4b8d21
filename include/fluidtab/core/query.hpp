// What a look-up is asked: two inputs in a fixed order, and what its outputs need.
#pragma once

#include "fluidtab/core/local_state.hpp"

namespace fluidtab::core {

inline constexpr Pair pressure_enthalpy{Property::p, Property::h};
inline constexpr Pair density_energy{Property::rho, Property::u};

/// Inputs go in the order rho or v, p, T, h, s, u, and then any other.
FLUIDTAB_INLINE constexpr int rank(Property property) {
    switch (property) {
        case Property::rho:
        case Property::v: return 0;
        case Property::p: return 1;
        case Property::T: return 2;
        case Property::h: return 3;
        case Property::s: return 4;
        case Property::u: return 5;
        default: return 6;
    }
}

/// The pair in that order, with rho for v.
FLUIDTAB_INLINE constexpr Pair canonical(Pair pair) {
    const Property a = pair.first == Property::v ? Property::rho : pair.first;
    const Property b = pair.second == Property::v ? Property::rho : pair.second;
    return rank(b) < rank(a) ? Pair{b, a} : Pair{a, b};
}

/// The inputs of a canonical pair.
struct Query {
    Pair pair;
    double first;
    double second;
};

/// An infinite v must stay invalid, and not become a density of zero.
FLUIDTAB_INLINE double density_of(double v) {
    return !is_finite(v) ? v : abs(v) > 1e-300 ? 1 / *opaque(&v) : HUGE_VAL;  // raises no flag
}

/// Orders two inputs, and turns v into rho.
FLUIDTAB_INLINE Query make_query(Value a, Value b) {
    const Pair given{a.property, b.property};
    if (given == Pair{Property::p, Property::h} || given == Pair{Property::rho, Property::u}) {
        return {given, a.value, b.value};
    }
    const bool swap = rank(b.property) < rank(a.property);
    const Value first = swap ? b : a;
    return {canonical(given), first.property == Property::v ? density_of(first.value) : first.value,
            swap ? a.value : b.value};
}

/// What a set of outputs needs, decided once for any number of states.
struct Request {
    PropertySet valued;          ///< properties whose values are asked for
    PropertySet differentiated;  ///< properties that appear in a derivative
    bool second_derivatives = false;

    FLUIDTAB_INLINE void add(Output output) {
        if (!output.is_derivative) {
            valued.insert(output.property);
            return;
        }
        differentiated.insert(output.property);
        differentiated.insert(output.by);
        differentiated.insert(output.constant);
        if (output.is_second_derivative) {
            differentiated.insert(output.second_by);
            differentiated.insert(output.second_constant);
            second_derivatives = true;
        }
    }

    FLUIDTAB_INLINE PropertySet used() const { return valued | differentiated; }

    /// How many derivatives the state must carry.
    FLUIDTAB_INLINE int derivatives() const {
        if (second_derivatives ||
            differentiated.contains_any(property_set<Property::alpha, Property::mu_JT>())) {
            return 2;
        }
        return needs().slopes ? 1 : 0;
    }

    /// Whether a derivative involves what only two-phase states have. A saturated phase's own
    /// derivatives know nothing of these.
    FLUIDTAB_INLINE bool differentiates_quality() const {
        return differentiated.contains_any(property_set<Property::Q, Property::sigma>());
    }

    FLUIDTAB_INLINE Needs needs() const {
        using P = Property;
        Needs result = Needs::of(used());
        result.slopes = result.slopes || !differentiated.empty();
        result.state_slopes_only =
            !valued.contains(P::Gamma) &&
            property_set<P::p, P::T, P::rho, P::v, P::u, P::h, P::s, P::Z, P::Q>().contains_all(
                differentiated);
        result.without_u = !used().contains(P::u);
        result.without_h = !used().contains_any(property_set<P::h, P::mu_JT>());
        return result;
    }
};

}  // namespace fluidtab::core
