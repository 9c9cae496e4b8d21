#include <array>
#include <random>

#include "source/checks.hpp"

namespace fluidtab::testing_sources {
namespace {

constexpr std::array cubics{Equation::vdw, Equation::rk, Equation::srk, Equation::pr,
                            Equation::prsv};

// From helium to heavy alkanes.
PureFluid random_fluid(Equation equation, std::mt19937& random) {
    const auto between = [&](double low, double high) {
        return std::uniform_real_distribution(low, high)(random);
    };
    const double M = between(0.004, 0.3);
    return {.name = "any",
            .M = M,
            .Tc = between(5, 800),
            .pc = between(2e5, 2e7),
            .omega = between(-0.39, 1),
            .kappa1 = equation == Equation::prsv ? between(-0.1, 0.1) : no_value,
            .cp = {30 / M, 0.02 / M, 1e-5 / M}};
}

TEST(Cubic, VanDerWaalsHasItsClassicalCoexistenceCurve) {
    const auto source = make_source(Equation::vdw, oxygen());
    const FluidConstants fluid = source->info().constants;
    const SourceState liquid = source->saturated(0.9 * fluid.Tc, Side::liquid);
    const SourceState vapour = source->saturated(0.9 * fluid.Tc, Side::vapour);
    EXPECT_NEAR(liquid.p / fluid.pc, 0.6470, 5e-5);
    EXPECT_NEAR(fluid.rhoc / liquid.rho, 0.6034, 5e-5);
    EXPECT_NEAR(fluid.rhoc / vapour.rho, 2.3488, 5e-5);
}

// Lekner's parametric solution is exact; y is half the entropy of boiling, over R.
TEST(Cubic, VanDerWaalsSaturationIsExactFromVacuumToTheCriticalPoint) {
    const auto source = make_source(Equation::vdw, oxygen());
    const FluidConstants fluid = source->info().constants;
    for (const long double y : {0.02L, 0.1L, 0.28L, 0.32L, 1.0L, 3.0L, 10.0L, 60.0L}) {
        const long double f = (y * std::cosh(y) - std::sinh(y)) / (std::sinh(y) * std::cosh(y) - y);
        const long double g = 1 + 2 * f * std::cosh(y) + f * f;
        const auto T = static_cast<double>(27 * f * (f + std::cosh(y)) / (4 * g * g)) * fluid.Tc;
        const auto p = static_cast<double>(27 * f * f * (1 - f * f) / (g * g)) * fluid.pc;
        const auto liquid = static_cast<double>(3 * f * (std::exp(y) + f) / g) * fluid.rhoc;
        const auto vapour = static_cast<double>(3 * f * (std::exp(-y) + f) / g) * fluid.rhoc;
        EXPECT_NEAR(source->saturated(T, Side::liquid).p / p, 1, 1e-12) << y;
        EXPECT_NEAR(source->saturated(T, Side::liquid).rho / liquid, 1, 1e-12) << y;
        EXPECT_NEAR(source->saturated(T, Side::vapour).rho / vapour, 1, 1e-12) << y;
    }
}

// The textbook case of n-butane at 350 K and 9.4573 bar, with volumes in cm3/mol.
TEST(Cubic, GivesTheTextbookVolumesOfButane) {
    const PureFluid butane{
        .name = "butane", .M = 0.058123, .Tc = 425.1, .pc = 37.96e5, .omega = 0.2, .gamma = 1.1};
    for (const auto& [equation, vapour, liquid] : {std::tuple{Equation::vdw, 2667.0, 191.0},
                                                   {Equation::rk, 2555, 133.3},
                                                   {Equation::srk, 2520, 127.8},
                                                   {Equation::pr, 2486, 112.6}}) {
        const auto source = make_source(equation, butane);
        for (const double volume : {vapour, liquid}) {
            const SourceState state = at(*source, 1e6 * butane.M / volume, 350);
            EXPECT_NEAR((state.p - 9.4573e5) / (state.rho * state.dp_drho), 0, 5e-4) << volume;
        }
    }
}

TEST(Cubic, PrsvBoilsWaterAtOneAtmosphereWherePengRobinsonDoesNot) {
    PureFluid water{.name = "water",
                    .M = 0.018015,
                    .Tc = 647.286,
                    .pc = 22089750,
                    .omega = 0.3438,
                    .gamma = 1.33};
    EXPECT_LT(make_source(Equation::pr, water)->saturated(373.124, Side::liquid).p, 97e3);
    water.kappa1 = -0.06635;
    const auto prsv = make_source(Equation::prsv, water);
    EXPECT_NEAR(prsv->saturated(373.124, Side::liquid).p / 101325, 1, 4e-3);
    EXPECT_NEAR(prsv->saturated(298.15, Side::liquid).p / 3169.9, 1, 4e-3);
}

TEST(Cubic, TheCriticalPointIsTheFluidsWithTheEquationsCompressibility) {
    const std::array<double, 5> Z{0.375, 1.0 / 3, 1.0 / 3, 0.3074013, 0.3074013};
    for (std::size_t n = 0; n < cubics.size(); ++n) {
        const auto source = make_source(cubics[n], oxygen());
        const FluidConstants fluid = source->info().constants;
        const double RT = fluid.gas_constant * fluid.Tc;
        EXPECT_NEAR(fluid.pc / (fluid.rhoc * RT), Z[n], 1e-7);
        EXPECT_NEAR(at(*source, fluid.rhoc, fluid.Tc).p / oxygen().pc, 1, 1e-14);
        // Flat to second order on both sides, so it is an inflection.
        EXPECT_NEAR(at(*source, fluid.rhoc * (1 + 1e-7), fluid.Tc).dp_drho / RT, 0, 1e-13);
        EXPECT_NEAR(at(*source, fluid.rhoc * (1 - 1e-7), fluid.Tc).dp_drho / RT, 0, 1e-13);
    }
}

TEST(Cubic, ObeysTheThermodynamicIdentities) {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> unit;
    for (const Equation equation : {Equation::ideal, Equation::vdw, Equation::rk, Equation::srk,
                                    Equation::pr, Equation::prsv}) {
        for (int n = 0; n < 40; ++n) {
            const auto source = make_source(equation, random_fluid(equation, random));
            const FluidConstants fluid = source->info().constants;
            expect_identities(*source, 2.7 * fluid.rhoc * std::pow(unit(random), 2),
                              fluid.Tc * (0.4 + 2 * unit(random)));
        }
    }
}

TEST(Cubic, SaturationHasMaxwellsEqualAreas) {
    std::mt19937 random(2);
    for (const Equation equation : cubics) {
        const auto source = make_source(equation, random_fluid(equation, random));
        for (const double Tr : {0.55, 0.8, 0.98, 0.997, 0.99999}) {
            EXPECT_NEAR(maxwell_imbalance(*source, Tr * source->info().constants.Tc), 0,
                        Tr < 0.9 ? 1e-9 : 1e-13);
        }
    }
}

TEST(Cubic, SaturationHoldsFromVanishingPressureToTheCriticalPoint) {
    std::mt19937 random(3);
    for (std::size_t n = 0; n < 50; ++n) {
        const Equation equation = cubics[n % cubics.size()];
        const auto source = make_source(equation, random_fluid(equation, random));
        const FluidConstants fluid = source->info().constants;
        double p_before = 0;
        double amplitude = no_value;
        for (int step = 0; step <= 250; ++step) {
            const double t = 0.9 * std::pow(0.9, step);  // 1 - T/Tc, down to 3e-12
            const double T = fluid.Tc * (1 - t);
            const SourceState liquid = source->saturated(T, Side::liquid);
            const SourceState vapour = source->saturated(T, Side::vapour);
            ASSERT_GT(liquid.p, p_before) << t;
            ASSERT_TRUE(liquid.dp_drho > 0 && vapour.dp_drho > 0) << t;
            ASSERT_NEAR((at(*source, liquid.rho, T).p - vapour.p) / liquid.rho, 0,
                        1e-13 * (liquid.dp_drho + fluid.gas_constant * T))
                << t;
            ASSERT_NEAR(liquid.h() - vapour.h(), T * (liquid.s - vapour.s),
                        1e-11 * fluid.gas_constant * fluid.Tc)
                << t;
            p_before = liquid.p;
            if (t < 1e-6) {  // the dome narrows with the square root of t
                const double scaled = (liquid.rho - vapour.rho) / std::sqrt(t);
                amplitude = std::isnan(amplitude) ? scaled : amplitude;
                ASSERT_NEAR(scaled / amplitude, 1, 1e-4 + 1e-15 / t) << t;
            }
        }
        EXPECT_THROW(source->saturated(1.001 * fluid.Tc, Side::liquid), SourceError);
    }
}

TEST(Cubic, HasNoStateBeyondClosePacking) {
    EXPECT_TRUE(std::isnan(at(*make_source(Equation::vdw, oxygen()), 1100, 300).p));
}

TEST(IdealGas, ItsTableFollowsTheTextbookRelations) {
    const auto air = open_source("Air", {"ideal", {{"R", "287"}, {"gamma", "1.4"}}});
    const Table table = build(*air, small_request());
    EXPECT_TRUE(table.info().accuracy.met());
    const State before = table.at(Pressure{3e5}, Temperature{120});
    EXPECT_NEAR(before.rho * 287 * 120 / 3e5, 1, 1e-4);
    EXPECT_NEAR(before.h / (1004.5 * 120), 1, 1e-4);
    EXPECT_NEAR(before.c / std::sqrt(1.4 * 287 * 120), 1, 1e-3);
    EXPECT_NEAR(table.at(Pressure{15e5}, Entropy{before.s}).T / 120, std::pow(5, 2.0 / 7), 3e-4);
    EXPECT_NEAR(at(*air, 101325 / (287 * 298.15), 298.15).s, 0, 1e-9);
}

}  // namespace
}  // namespace fluidtab::testing_sources
