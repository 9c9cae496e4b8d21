// The outputs that follow from the stored ones, and second derivatives.
#include "table/identities.hpp"
#include "table/outputs.hpp"

namespace fluidtab::test {
namespace {

using enum Property;

TEST_P(Identities, DerivedOutputsObeyTheirDefinitions) {
    const Pair pair = info.native_pairs.front();
    for (const State& truth : states) {
        if (!fixes(pair, truth) || near_critical(truth, fluid)) {
            continue;
        }
        SCOPED_TRACE(place(truth));
        const State state = at(pair, truth);
        const auto expect = [&](Property property, double value, double limit) {
            ASSERT_THAT(get(property, pair, truth),
                        testing::NanSensitiveDoubleNear(value, std::fmax(limit, 0)))
                << name(property);
        };
        const double prandtl = state.cp * state.mu / state.k;
        const double exponent = state.rho * state.c * state.c / state.p;
        expect(Pr, prandtl, 1e-12 * prandtl);
        expect(cp_cv, state.cp / state.cv, 1e-12 * state.cp / state.cv);
        expect(kappa, exponent, 1e-12 * exponent);
        expect(M, fluid.molar_mass, 0);
        if (!is_two_phase(truth)) {
            const double step = 1e-5 * truth.T;
            const double warmer = built.reference->at_pressure(truth.p, truth.T + step).rho;
            const double colder = built.reference->at_pressure(truth.p, truth.T - step).rho;
            const double expansion = std::log(colder / warmer) / (2 * step);
            expect(alpha, expansion, 1000 * tol * (expansion + 1 / truth.T));
            expect(mu_JT, (truth.T * expansion - 1) / (truth.rho * truth.cp),
                   1000 * tol * truth.T / scale_of(p, truth));
        } else if (!is_mixture(info)) {
            expect(alpha, no_value, 0);
        }
    }
}

TEST_P(Identities, EachPhaseHasItsOwnOutputs) {
    const Pair pair = info.native_pairs.front();
    for (std::size_t n = 0; n < states.size(); n += 4) {
        const State state = at(pair, states[n]);
        if (!fixes(pair, states[n]) || near_critical(state, fluid)) {
            continue;
        }
        SCOPED_TRACE(place(state));
        const auto own = [&](Property property) { return get(property, pair, states[n]); };
        if (!is_two_phase(state)) {
            ASSERT_THAT(own(cp_liquid),
                        testing::NanSensitiveDoubleNear(
                            state.phase == Phase::liquid ? state.cp : no_value, 1e-6));
            ASSERT_THAT(own(rho_vapour),
                        testing::NanSensitiveDoubleNear(
                            state.phase == Phase::vapour ? state.rho : no_value, 1e-9));
            continue;
        }
        ASSERT_NEAR(std::lerp(1 / own(rho_liquid), 1 / own(rho_vapour), state.Q), state.v,
                    tol * state.v);
        ASSERT_NEAR(std::lerp(own(h_liquid), own(h_vapour), state.Q), state.h,
                    tol * scale_of(h, state));
        ASSERT_NEAR(std::lerp(own(cp_liquid), own(cp_vapour), state.Q), state.cp, tol * state.cp);
        if (!is_mixture(info)) {
            const double sound = built.reference->saturated(states[n].T, 1).c;
            ASSERT_NEAR(own(c_vapour), sound, 100 * tol * sound);
        }
        for (const Property property : {rho_liquid, h_vapour, c_liquid}) {
            const auto at_pressure = [&](double factor) {
                return table.get(property, Pressure{factor * state.p}, Quality{state.Q});
            };
            const double slope = (at_pressure(1 + 1e-7) - at_pressure(1 - 1e-7)) / (2e-7 * state.p);
            if (is_interior(state)) {
                ASSERT_NEAR(get({property, p, Q}, pair, states[n]), slope,
                            std::max(1e-4, 10 * tol) * std::abs(own(property)) / state.p)
                    << name(property);
            }
        }
    }
}

TEST_P(Identities, SecondDerivativesAreThoseOfTheFirstOrAreRefused) {
    const auto check = [&](Pair pair, const State& truth) {
        const State middle = at(pair, truth);
        const auto [by, held] = pair.second == Q ? Pair{p, h} : pair;
        for (const Output first :
             {Output(rho, p, h), Output(T, u, v), Output(s, h, p), Output(mu_JT)}) {
            const Output second = first.derivative(by, held);
            Status status{};
            const double found =
                table.get(second, input(truth, pair.first), input(truth, pair.second), {}, &status);
            if (info.method != "spline" && (first.is_derivative || !is_mixture(info))) {
                ASSERT_TRUE(status == Status::missing_property && std::isnan(found) &&
                            !table.gives(second))
                    << name(second);
                continue;
            }
            ASSERT_EQ(status, Status::ok);
            const double size = scale_of(by, middle);
            const Value low{by, middle[by] - 1e-6 * size};
            const Value high{by, middle[by] + 1e-6 * size};
            const Value fixed = input(middle, held);
            // A mixture makes its equilibrium mu_JT of slopes, and has no more of them.
            if (!is_interior(truth) || (is_mixture(info) && is_two_phase(truth)) ||
                table.at(low, fixed).phase != middle.phase ||
                table.at(high, fixed).phase != middle.phase) {
                continue;
            }
            const double value = get(first, pair, truth);
            const double slope =
                (table.get(first, high, fixed) - table.get(first, low, fixed)) / (2e-6 * size);
            const double natural =
                first.is_derivative ? scale_of(first.property, middle) / scale_of(first.by, middle)
                                    : middle.T / scale_of(p, middle);
            ASSERT_NEAR(found, slope, 1e-4 * (std::abs(slope) + (std::abs(value) + natural) / size))
                << name(second);
        }
    };
    for_all(check, 16);
}

}  // namespace
}  // namespace fluidtab::test
