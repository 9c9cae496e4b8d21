#include "table/local_state.hpp"

namespace fluidtab {

Dual LocalState::*member_of(Property property) noexcept {
    switch (property) {
        case Property::p: return &LocalState::p;
        case Property::T: return &LocalState::T;
        case Property::rho: return &LocalState::rho;
        case Property::u: return &LocalState::u;
        case Property::h: return &LocalState::h;
        case Property::s: return &LocalState::s;
        case Property::c: return &LocalState::c;
        case Property::cp: return &LocalState::cp;
        case Property::cv: return &LocalState::cv;
        case Property::mu: return &LocalState::mu;
        case Property::k: return &LocalState::k;
        case Property::Q: return &LocalState::Q;
        case Property::sigma: return &LocalState::sigma;
        default: return nullptr;
    }
}

Dual property_of(const LocalState& state, Property property, double gas_constant) noexcept {
    if (const auto member = member_of(property)) {
        return state.*member;
    }
    switch (property) {
        case Property::v: return 1.0 / state.rho;
        case Property::Z: return state.p / (gas_constant * (state.rho * state.T));
        case Property::phase: return {static_cast<double>(state.phase), no_value, no_value};
        case Property::Gamma:
            return {1 + state.rho.value / state.c.value * partial(state.c, state.rho, state.s),
                    no_value, no_value};
        default: return {};
    }
}

double output_of(const LocalState& state, Output output, double gas_constant) noexcept {
    const Dual of = property_of(state, output.property, gas_constant);
    if (!output.is_derivative) {
        return of.value;
    }
    return partial(of, property_of(state, output.by, gas_constant),
                   property_of(state, output.constant, gas_constant));
}

State values_of(const LocalState& state, Status status, double gas_constant) noexcept {
    const double v = 1 / state.rho.value;
    return {.p = state.p.value,
            .T = state.T.value,
            .rho = state.rho.value,
            .v = v,
            .u = state.u.value,
            .h = state.h.value,
            .s = state.s.value,
            .c = state.c.value,
            .cp = state.cp.value,
            .cv = state.cv.value,
            .Z = state.p.value * v / (gas_constant * state.T.value),
            .mu = state.mu.value,
            .k = state.k.value,
            .Q = state.Q.value,
            .sigma = state.sigma.value,
            .phase = state.phase,
            .status = status};
}

void mix_phases(const LocalState& liquid, const LocalState& vapour, LocalState& mixture) noexcept {
    const Dual Q = mixture.Q;
    const Dual void_fraction = Q * mixture.rho / vapour.rho;
    mixture.cp = mix(liquid.cp, vapour.cp, Q);
    mixture.cv = mix(liquid.cv, vapour.cv, Q);
    mixture.mu = 1.0 / mix(1.0 / liquid.mu, 1.0 / vapour.mu, Q);  // McAdams
    mixture.k = mix(liquid.k, vapour.k, void_fraction);
}

}  // namespace fluidtab
