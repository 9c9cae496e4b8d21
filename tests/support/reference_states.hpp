// Equilibrium states straight from a source, by bisection and the lever rule, and the scales on
// which a table is compared with them. None of this uses the builder's sampler or its limits.
#pragma once

#include <algorithm>
#include <cmath>
#include <sstream>
#include <string>
#include <vector>

#include "fluidtab/source.hpp"
#include "support/random.hpp"

namespace fluidtab::test {

inline Value input(const State& state, Property property) { return {property, state[property]}; }

inline bool is_two_phase(const State& state) { return state.phase == Phase::two_phase; }

inline std::string place(const State& state) {
    std::ostringstream text;
    text.precision(17);
    text << "p = " << state.p << ", T = " << state.T << ", Q = " << state.Q;
    return text.str();
}

/// What the accuracy promise divides an error by.
inline double scale(const State& state, Property property, const FluidConstants& fluid) {
    const double size = std::abs(state[property]);
    switch (property) {
        case Property::p: return std::fmax(size, 0.01 * state.rho * state.c * state.c);
        case Property::Z: return size * scale(state, Property::p, fluid) / state.p;
        case Property::u:
        case Property::h: return std::max(size, fluid.gas_constant * fluid.Tc);
        case Property::s: return std::max(size, fluid.gas_constant);
        case Property::Q:
        case Property::phase: return 1;
        default: return size;
    }
}

inline bool near_critical(const State& state, const FluidConstants& fluid) {
    return fluid.condenses && std::abs(state.T / fluid.Tc - 1) <= 0.002 &&
           std::abs(state.p / fluid.pc - 1) <= 0.02;
}

/// Equilibrium states of a pure fluid, or of a mixture.
class Equilibria {
public:
    virtual ~Equilibria() = default;

    /// The homogeneous fluid, with no test for a phase split.
    virtual State at_density(double rho, double T) const = 0;
    virtual State at_pressure(double p, double T) const = 0;
    /// c, cp, cv, mu and k are set only for Q = 0 and 1.
    virtual State saturated(double T, double Q) const = 0;
    virtual std::vector<State> draw(const Info& range, std::size_t count, Random& random) const = 0;
};

class ReferenceStates final : public Equilibria {
public:
    explicit ReferenceStates(const Source& source)
        : source_(source.clone()), fluid_(source.info().constants) {}

    State at_density(double rho, double T) const override {
        const Side side = rho > fluid_.rhoc ? Side::liquid : Side::vapour;
        return convert(source_->state({rho, T, no_value, side}));
    }

    State at_pressure(double p, double T) const override {
        double low = 1e-9;
        double high = 1e5;
        if (fluid_.condenses && T < fluid_.Tc) {
            const SourceState vapour = source_->saturated(T, Side::vapour);
            (p > vapour.p ? low : high) =
                p > vapour.p ? source_->saturated(T, Side::liquid).rho : vapour.rho;
        }
        for (int step = 0; step < 60; ++step) {
            const double rho = std::sqrt(low * high);
            const SourceState state = source_->state({rho, T, p, Side::vapour});
            (state.p < p && state.dp_dT > 0 ? low : high) = rho;  // dp_dT < 0: packed too tightly
        }
        State state = at_density(low, T);
        state.p = p;
        return state;
    }

    State saturated(double T, double Q) const override {
        const State liquid = convert(source_->saturated(T, Side::liquid));
        const State vapour = convert(source_->saturated(T, Side::vapour));
        State state = Q == 0 ? liquid : vapour;
        if (Q > 0 && Q < 1) {
            state = {.p = vapour.p, .T = T};
            for (const auto member : {&State::v, &State::u, &State::h, &State::s, &State::Z}) {
                state.*member = (1 - Q) * liquid.*member + Q * vapour.*member;
            }
            state.rho = 1 / state.v;
        }
        state.Q = Q;
        state.sigma = source_->surface_tension(T);
        state.phase = Phase::two_phase;
        return state;
    }

    /// The range's corners, then states on its edges, in the dome and everywhere else.
    std::vector<State> draw(const Info& range, std::size_t count, Random& random) const override {
        std::vector<State> states;
        for (const double p : {range.p.min, range.p.max}) {
            states.push_back(at_pressure(p, range.T.min));
            states.push_back(at_pressure(p, range.T.max));
        }
        while (states.size() < count) {
            double p = random.log_uniform(range.p.min, range.p.max);
            double T = random.log_uniform(range.T.min, range.T.max);
            const std::size_t kind = random.below(32);
            p = kind == 0 ? range.p.min : kind == 1 ? range.p.max : p;
            T = kind == 2 ? range.T.min : kind == 3 ? range.T.max : T;
            const bool mixture = kind >= 16 && fluid_.condenses && T < fluid_.Tc;
            const State state = mixture ? saturated(T, random.uniform()) : at_pressure(p, T);
            if (range.p.contains(state.p)) {
                states.push_back(state);
            }
        }
        return states;
    }

private:
    State convert(const SourceState& from) const {
        const Transport transport = source_->transport(from);
        const bool dense = fluid_.condenses && from.p >= fluid_.pc;
        const bool liquid =
            fluid_.condenses && from.T < fluid_.Tc && (dense || from.rho > fluid_.rhoc);
        return {.p = from.p,
                .T = from.T,
                .rho = from.rho,
                .v = 1 / from.rho,
                .u = from.u,
                .h = from.h(),
                .s = from.s,
                .c = std::sqrt(from.c_squared()),
                .cp = from.cp(),
                .cv = from.cv,
                .Z = from.p / (from.rho * fluid_.gas_constant * from.T),
                .mu = transport.mu,
                .k = transport.k,
                .phase = liquid  ? Phase::liquid
                         : dense ? Phase::supercritical
                                 : Phase::vapour};
    }

    std::unique_ptr<Source> source_;
    FluidConstants fluid_;
};

}  // namespace fluidtab::test
