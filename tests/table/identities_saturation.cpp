// The saturation line and the dome. A range that has neither must say so.
#include "table/identities.hpp"

namespace fluidtab::test {
namespace {

using enum Property;

// tests/mixture checks a mixture's bubble and dew lines.
#define SKIP_FOR_A_MIXTURE()                                \
    if (is_mixture(info)) {                                 \
        GTEST_SKIP() << "a mixture has no saturation line"; \
    }

TEST_P(Identities, SaturatedPhasesAreTheSourcesAndInEquilibrium) {
    SKIP_FOR_A_MIXTURE();
    for (const double boiling : boiling_points()) {
        SCOPED_TRACE(boiling);
        const State liquid = table.at(Temperature{boiling}, Quality{0});
        const State vapour = table.at(Temperature{boiling}, Quality{1});
        for (const State& found : {liquid, vapour}) {
            const State truth = built.reference->saturated(boiling, found.Q);
            ASSERT_NEAR(found.p, truth.p, tol * truth.p);
            ASSERT_NEAR(found.rho, truth.rho, tol * truth.rho);
            ASSERT_NEAR(found.c, truth.c, 100 * tol * truth.c);
            ASSERT_NEAR(found.cp, truth.cp, 100 * tol * truth.cp);
            ASSERT_THAT(found.sigma,
                        testing::NanSensitiveDoubleNear(truth.sigma, 1000 * tol * 1e-3));
        }
        const double latent_heat = vapour.h - liquid.h;
        ASSERT_NEAR(latent_heat, boiling * (vapour.s - liquid.s), tol * scale_of(h, vapour));
        const double clapeyron = latent_heat / (boiling * (vapour.v - liquid.v));
        for (const double quality : {0.0, 0.4, 1.0}) {
            ASSERT_NEAR(table.get({p, T, Q}, Temperature{boiling}, Quality{quality}), clapeyron,
                        1000 * tol * clapeyron);
        }
    }
    EXPECT_EQ(table.at(Temperature{1.01 * fluid.Tc}, Quality{0.5}).status, Status::outside_range);
    EXPECT_EQ(table.at(Pressure{1.01 * fluid.pc}, Quality{0.5}).status, Status::outside_range);
}

TEST_P(Identities, TwoPhaseStatesFollowTheirDocumentedRules) {
    SKIP_FOR_A_MIXTURE();
    for (const double boiling : boiling_points()) {
        const double x = 0.3;
        const State liquid = table.at(Temperature{boiling}, Quality{0});
        const State vapour = table.at(Temperature{boiling}, Quality{1});
        const State wet = table.at(Temperature{boiling}, Quality{x});
        const auto by_share = [&](Property of, double share) {
            return (1 - share) * liquid[of] + share * vapour[of];
        };
        for (const Property of : {v, u, h, s, cp, cv}) {
            ASSERT_NEAR(wet[of], by_share(of, x), 1e-11 * scale_of(of, vapour));
        }
        if (info.properties.contains_all({mu, k})) {
            ASSERT_NEAR(wet.mu * ((1 - x) / liquid.mu + x / vapour.mu), 1, 1e-11);
            ASSERT_NEAR(wet.k / by_share(k, x * vapour.v / wet.v), 1, tol);  // v is fitted
        }
    }
}

TEST_P(Identities, EveryPairAgreesOnWhereSaturationIs) {
    SKIP_FOR_A_MIXTURE();
    for (const double boiling : boiling_points()) {
        for (const double quality : {0.0, 1.0}) {
            const State line = table.at(Temperature{boiling}, Quality{quality});
            for (const Pair pair : table.pairs()) {
                if (fixes(pair, line)) {
                    const State found = at(pair, line);
                    ASSERT_NEAR(found.T, boiling, tol * boiling)
                        << name(pair) << " " << place(line);
                    ASSERT_NEAR(found.rho, line.rho,
                                tol * (line.rho + conditioning(rho, pair, line)))
                        << name(pair) << " " << place(line);
                }
            }
            ASSERT_NEAR(at(info.native_pairs.front(), line).Q, quality, 1e-12) << place(line);
        }
    }
}

TEST_P(Identities, NothingJumpsAcrossSaturation) {
    SKIP_FOR_A_MIXTURE();
    for (const Pair pair : info.native_pairs) {
        for (const double boiling : boiling_points()) {
            for (const double quality : {0.0, 1.0}) {
                const State line = table.at(Temperature{boiling}, Quality{quality});
                // More energy leaves the dome, but for a liquid at constant pressure.
                const double outward = pair.first == p && quality == 0 ? -1 : 1;
                const double step = outward * 1e-4 * tol * scale_of(pair.second, line);
                const Value held = input(line, pair.first);
                const State inside = table.at(held, {pair.second, line[pair.second] - step});
                const State beside = table.at(held, {pair.second, line[pair.second] + step});
                SCOPED_TRACE("(" + name(pair) + ") at " + place(line));
                ASSERT_EQ(inside.phase, Phase::two_phase);
                ASSERT_EQ(beside.phase, quality == 0 ? Phase::liquid : Phase::vapour);
                for (const Property of : {p, T, rho, h, s}) {
                    ASSERT_NEAR(inside[of], beside[of], tol * scale_of(of, line)) << name(of);
                }
            }
        }
    }
}

TEST_P(Identities, PressureAndTemperaturePickTheSideOrTakeAHint) {
    SKIP_FOR_A_MIXTURE();
    for (const double boiling : table.accepts({p, T}) ? boiling_points() : std::vector<double>()) {
        for (const double quality : {0.0, 1.0}) {
            const State line = built.reference->saturated(boiling, quality);
            const Phase side = quality == 0 ? Phase::liquid : Phase::vapour;
            const Phase other = quality == 0 ? Phase::vapour : Phase::liquid;
            const Pressure pressure{line.p};
            SCOPED_TRACE(place(line));

            const State hinted = table.at(pressure, Temperature{boiling}, Options{.hint = side});
            ASSERT_NEAR(hinted.rho, line.rho,
                        tol * (line.rho + conditioning(rho, {p, T}, line)) * 2);

            const Temperature beside{boiling * (1 + (quality == 0 ? -3 : 3) * tol)};
            ASSERT_EQ(table.at(pressure, beside).phase, side);
            ASSERT_EQ(table.at(pressure, beside, Options{.hint = other}).phase, side);
        }
    }
}

}  // namespace
}  // namespace fluidtab::test
