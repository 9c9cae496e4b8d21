// States of the ideal mixture straight from its equations, for the identity suite.
#pragma once

#include <numeric>

#include "mixture/ideal_mixture.hpp"
#include "support/reference_states.hpp"

namespace fluidtab::test {

class IdealEquilibria final : public Equilibria {
public:
    State at_density(double rho, double T) const override {
        const Side side = rho > 150 ? Side::liquid : Side::vapour;
        const double p = IdealMixture::root(
            1, 3e8, [&](double trial) { return single_phase(trial, T, side).rho - rho; });
        return single_phase(p, T, side);
    }

    State at_pressure(double p, double T) const override {
        if (const std::optional<Split> split = model_.at_temperature(p, T, nullptr)) {
            return two_phase(*split);
        }
        return single_phase(
            p, T, T < model_.at_fraction(p, 0.5, nullptr).T ? Side::liquid : Side::vapour);
    }

    State saturated(double T, double Q) const override {
        const auto at_p = [&](double p) {
            const double Q_mole = IdealMixture::root(0, 1, [&](double share) {
                return two_phase(model_.at_fraction(p, share, nullptr)).Q - Q;
            });
            return two_phase(model_.at_fraction(p, Q_mole, nullptr));
        };
        return at_p(IdealMixture::root(1, 1e7, [&](double p) { return at_p(p).T - T; }));
    }

    std::vector<State> draw(const Info& range, std::size_t count, Random& random) const override {
        std::vector<State> states;
        while (states.size() < count) {
            const double p = random.log_uniform(range.p.min, range.p.max);
            states.push_back(at_pressure(p, random.uniform(range.T.min, range.T.max)));
        }
        return states;
    }

private:
    State complete(State state) const {
        state.rho = 1 / state.v;
        state.u = state.h - state.p * state.v;
        state.Z = state.p * state.v / (fluid_.gas_constant * state.T);
        return state;
    }

    State single_phase(double p, double T, Side side) const {
        const SourceState from = model_.phase({0, T, p, side}, overall);
        return complete({.p = p,
                         .T = T,
                         .v = 1 / from.rho,
                         .h = from.h(),
                         .s = from.s,
                         .c = std::sqrt(from.c_squared()),
                         .cp = from.cp(),
                         .cv = from.cv,
                         .mu = model_.phase_transport(from, overall).mu,
                         .phase = side == Side::liquid ? Phase::liquid : Phase::vapour});
    }

    State two_phase(const Split& split) const {
        const double vapour_mass = std::inner_product(split.vapour.begin(), split.vapour.end(),
                                                      IdealMixture::molar_masses.begin(), 0.0);
        return complete(
            {.p = split.p,
             .T = split.T,
             .v = model_.whole(split, [](const SourceState& one) { return 1 / one.rho; }),
             .h = model_.whole(split, [](const SourceState& one) { return one.h(); }),
             .s = model_.whole(split, [](const SourceState& one) { return one.s; }),
             .Q = split.Q_mole * vapour_mass / fluid_.molar_mass,
             .phase = Phase::two_phase});
    }

    static constexpr IdealMixture::Fractions overall{0.3, 0.3, 0.4};
    mutable IdealMixture model_{overall};
    FluidConstants fluid_ = model_.info().constants;
};

}  // namespace fluidtab::test
