// The spline method: the shared identities on ranges of each shape, and what is its own.
#include "fluidtab/sources.hpp"
#include "support/table_bytes.hpp"
#include "support/tables.hpp"
#include "table/identities.hpp"

namespace fluidtab::test {
namespace {

using enum Property;

std::unique_ptr<Source> test_gas() { return std::make_unique<VanDerWaals>(); }

std::unique_ptr<Source> peng_robinson_co2() {
    return make_source(Equation::pr, {.name = "CO2",
                                      .M = 0.04401,
                                      .Tc = 304.13,
                                      .pc = 7.3773e6,
                                      .omega = 0.2239,
                                      .cp = {520, 1.1}});
}

std::unique_ptr<Source> ideal_air() {
    return make_source(Equation::ideal, {.name = "Air", .M = 0.028965, .gamma = 1.4});
}

Subject subject(const std::string& label, std::unique_ptr<Source> (*source)(), Range range,
                double tolerance, const std::vector<Pair>& pairs = {}) {
    return {label,
            source,
            {.p = range.p, .T = range.T, .tolerance = tolerance, .pairs = pairs, .threads = 1}};
}

Subject whole_dome() { return subject("WholeDome", test_gas, {{1e5, 5e7}, {200, 900}}, 1e-6); }
Subject ideal_gas() { return subject("IdealGas", ideal_air, {{1e4, 1e7}, {200, 1500}}, 1e-6); }
Subject subcritical() {
    return subject("Subcritical", test_gas, {{1e6, 2e7}, {220, 280}}, 1e-6, {{p, h}});
}

INSTANTIATE_TEST_SUITE_P(Spline, Identities,
                         testing::Values(whole_dome(), ideal_gas(), subcritical(),
                                         subject("DomeCutByPressure", peng_robinson_co2,
                                                 {{1e6, 6e6}, {220, 400}}, 1e-6),
                                         subject("DensityOnly", peng_robinson_co2,
                                                 {{1e5, 2e7}, {230, 500}}, 1e-5, {{rho, u}})),
                         testing::PrintToStringParamName());

TEST(Spline, ValuesAndSlopesAreContinuousAtKnots) {
    const Built& built = Built::of(whole_dome());
    const Table& table = built.table;
    const FluidConstants& fluid = table.info().constants;
    const TableBytes file(table.bytes());
    std::size_t crossings = 0;
    for (const Pair pair : table.info().native_pairs) {
        for (const auto& [moved, held] : {pair, Pair{pair.second, pair.first}}) {
            const auto knots = file.doubles(name(pair) + (moved == pair.first ? ".x" : ".y"));
            for (const State& state : built.states) {
                const Value other = input(state, held);
                const Value on{moved, *std::lower_bound(knots.begin(), knots.end(), state[moved])};
                const Value before{moved, std::nextafter(on.value, -HUGE_VAL)};
                const State there = table.at(on, other);
                if (there.status != Status::ok || table.at(before, other).status != Status::ok) {
                    continue;
                }
                ++crossings;
                for (const Property of : {p, T, rho, s, c, cp, cv, mu, k}) {
                    const double size = scale(there, of, fluid);
                    const Output slope{of, moved, held};
                    const double expected = table.get(slope, on, other);
                    ASSERT_NEAR(table.get(of, before, other), there[of], 1e-11 * size);
                    ASSERT_NEAR(table.get(slope, before, other), expected,
                                1e-8 * (std::abs(expected) + size / scale(there, moved, fluid)))
                        << name(slope) << " at " << place(there);
                }
            }
        }
    }
    EXPECT_GT(crossings, 1000U);
}

TEST(Spline, GammaIsTheAnalyticOne) {
    const Built& air = Built::of(ideal_gas());
    for (const State& state : air.states) {
        ASSERT_NEAR(air.table.get(Gamma, input(state, p), input(state, h)), (1.4 + 1) / 2, 1e-3);
    }

    const Built& gas = Built::of(whole_dome());
    for (const State& state : gas.states) {
        if (!is_two_phase(state) && !near_critical(state, gas.table.info().constants)) {
            // Along an isentrope, d ln T = R/cv d ln(rho/(1 - b rho)).
            const double step = 1e-5;
            const double warming =
                step * VanDerWaals::R / state.cv / (1 - VanDerWaals::b * state.rho);
            const State high =
                gas.reference->at_density(state.rho * (1 + step), state.T * (1 + warming));
            const State low =
                gas.reference->at_density(state.rho * (1 - step), state.T * (1 - warming));
            const double expected = 1 + (high.c - low.c) / (2 * step * state.c);
            for (const Pair pair : gas.table.info().native_pairs) {
                ASSERT_NEAR(
                    gas.table.get(Gamma, input(state, pair.first), input(state, pair.second)),
                    expected, 1e-3 * expected)
                    << name(pair) << " at " << place(state);
            }
        }
    }
}

TEST(Spline, ThePairsDependOnTheSurfaces) {
    using testing::IsSupersetOf;
    const std::vector<Pair> by_pressure{{p, h}, {p, T}, {p, s}, {h, s}, {T, s}, {p, Q}, {T, Q}};
    const std::vector<Pair> by_density{{rho, u}, {rho, T}, {rho, p}, {rho, h}, {rho, s}};
    EXPECT_THAT(Built::of(whole_dome()).table.pairs(),
                testing::AllOf(IsSupersetOf(by_pressure), IsSupersetOf(by_density)));
    const Table& one_surface = Built::of(subcritical()).table;
    EXPECT_THAT(one_surface.pairs(), IsSupersetOf(by_pressure));
    EXPECT_EQ(one_surface.at(Density{100}, InternalEnergy{1e5}).status, Status::unsupported_pair);
}

TEST(Spline, AMissingOutputLeavesTheOthersGood) {
    const Table& air = Built::of(ideal_gas()).table;
    const Pressure pressure{1e5};
    const Temperature temperature{300};
    const State state = air.at(pressure, temperature, PropertySet{rho, mu});
    EXPECT_EQ(state.status, Status::missing_property);
    EXPECT_TRUE(std::isnan(state.mu));
    EXPECT_NEAR(state.rho, 1e5 * 0.028965 / (8.314462618 * 300), 1e-5);
    EXPECT_EQ(air.at(pressure, temperature).status, Status::ok);
}

}  // namespace
}  // namespace fluidtab::test
