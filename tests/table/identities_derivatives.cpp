// Derivatives: against differences of the table, against the source, and against each other.
#include "table/identities.hpp"

namespace fluidtab::test {
namespace {

using enum Property;

TEST_P(Identities, DerivativesAreThoseOfTheValuesReturned) {
    for_all(
        [&](Pair pair, const State& truth) {
            const State middle = at(pair, truth);
            for (const auto& [by, held] : {pair, Pair{pair.second, pair.first}}) {
                const double size = scale_of(by, middle);
                const double step = 1e-6 * size;
                const State low = table.at({by, truth[by] - step}, input(truth, held));
                const State high = table.at({by, truth[by] + step}, input(truth, held));
                if (!is_interior(truth) || low.phase != high.phase) {
                    continue;
                }
                for (const Property of : {p, T, rho, v, u, h, s, c, cp, cv, Z, mu, k, Q, sigma}) {
                    if (std::isnan(middle[of])) {
                        continue;
                    }
                    const double rise = high[of] - middle[of];
                    const double fall = middle[of] - low[of];
                    const double slope = (rise + fall) / (2 * step);
                    // The true slope lies between the one-sided ones.
                    ASSERT_NEAR(get({of, by, held}, pair, truth), slope,
                                0.01 * std::abs(rise - fall) / step +
                                    1e-5 * std::max(std::abs(slope), scale_of(of, middle) / size))
                        << name(Output{of, by, held});
                }
            }
        },
        3);
}

TEST_P(Identities, DerivativesAgreeWithTheSource) {
    for_all(
        [&](Pair pair, const State& truth) {
            if (is_two_phase(truth) || near_critical(truth, fluid)) {
                return;
            }
            const Equilibria& source = *built.reference;
            const double step = 1e-6;
            const std::array around{source.at_density(truth.rho * (1 + step), truth.T),
                                    source.at_density(truth.rho * (1 - step), truth.T),
                                    source.at_density(truth.rho, truth.T * (1 + step)),
                                    source.at_density(truth.rho, truth.T * (1 - step))};
            const auto jacobian = [&](Property a, Property b) {
                const auto change = [&](Property of, std::size_t n) {
                    return around[n][of] - around[n + 1][of];
                };
                return change(a, 0) * change(b, 2) - change(a, 2) * change(b, 0);
            };
            for (const auto& [by, held] : {pair, Pair{pair.second, pair.first}}) {
                for (const Property of : {p, T, rho, u, h, s}) {
                    const double expected = jacobian(of, held) / jacobian(by, held);
                    const double natural =
                        (scale_of(of, truth) + conditioning(of, pair, truth)) / scale_of(by, truth);
                    ASSERT_NEAR(get({of, by, held}, pair, truth), expected,
                                1000 * tol * std::max(std::abs(expected), natural))
                        << name(Output{of, by, held});
                }
            }
        },
        2);
}

// T, rho, s, c, cp and cv are fitted apart, so only accuracy makes these hold.
TEST_P(Identities, GibbsAndMaxwellRelationsHold) {
    for_all(
        [&](Pair pair, const State& truth) {
            if (near_critical(truth, fluid)) {
                return;
            }
            const State state = at(pair, truth);
            const auto slope = [&](Property of, Property by, Property held) {
                return get({of, by, held}, pair, truth);
            };
            const double limit = 1000 * tol;
            ASSERT_NEAR(slope(s, h, p) * state.T, 1, limit);
            ASSERT_NEAR(slope(h, p, s), state.v, limit * scale_of(h, state) / scale_of(p, state));
            ASSERT_NEAR(slope(u, s, v) / state.T, 1, limit);
            ASSERT_NEAR(slope(p, rho, s) / (state.c * state.c), 1, limit);
            ASSERT_NEAR(slope(T, p, s), slope(v, s, p), limit * state.T / scale_of(p, state));
            if (!is_two_phase(state)) {
                ASSERT_NEAR(slope(T, h, p), 1 / state.cp, limit * state.T / scale_of(h, state));
                ASSERT_NEAR(slope(u, T, rho) / state.cv, 1, limit);
                ASSERT_NEAR(slope(s, v, T) / slope(p, T, v), 1, limit);
            }
        },
        3);
}

TEST_P(Identities, GammaFollowsTheSpeedOfSoundAlongAnIsentrope) {
    const Pair pair = info.native_pairs.front();
    for (const State& truth : states) {
        const State state = at(pair, truth);
        const Value held = input(state, s);
        const Property moved = pair.first;
        const double step = 1e-5 * state[moved];
        const State low = table.at({moved, state[moved] - step}, held);
        const State high = table.at({moved, state[moved] + step}, held);
        if (is_interior(truth) && low.phase == high.phase) {
            const double expected = 1 + std::log(high.c / low.c) / std::log(high.rho / low.rho);
            ASSERT_NEAR(get(Gamma, pair, truth), expected, 1e-4 * std::max(std::abs(expected), 1.0))
                << place(truth);
        }
    }
}

TEST_P(Identities, FlowGivesWhatSeparateCallsDo) {
    const Pair pair{rho, u};
    for (const State& truth : states) {
        const FlowState flow = table.flow(Density{truth.rho}, InternalEnergy{truth.u});
        ASSERT_EQ(flow.status, table.accepts(pair) ? Status::ok : Status::unsupported_pair);
        for (const auto& [found, output] : {std::pair<double, Output>{flow.p, p},
                                            {flow.T, T},
                                            {flow.c, c},
                                            {flow.dp_drho, {p, rho, u}},
                                            {flow.dp_du, {p, u, rho}},
                                            {flow.dT_drho, {T, rho, u}},
                                            {flow.dT_du, {T, u, rho}}}) {
            const double expected = get(output, pair, truth);
            const double size = std::max(std::abs(expected), 1e-3);
            ASSERT_THAT(found,
                        testing::NanSensitiveDoubleNear(expected, std::fmax(1e-10 * size, 0)))
                << name(output) << " at " << place(truth);
        }
    }
}

}  // namespace
}  // namespace fluidtab::test
