#include <numbers>

#include "flow/fluids.hpp"
#include "studies/flow/solver/steady.hpp"
#include "studies/flow/solver/transient.hpp"
#include "support/random.hpp"

namespace fluidtab::flow {
namespace {

using test::message_of;
using testing::HasSubstr;

constexpr double two_pi = 2 * std::numbers::pi;

// One period of a faint wave in a box of 1 m.
WaveRun one_period(Fluid& fluid, PressureTemperature mean, const Numerics& numerics) {
    const double period = 1 / (fluid.at(mean).c * std::sqrt(numerics.rows > 1 ? 2 : 1));
    return run_wave(fluid, {mean, 1e-8 * mean.p, 1, period}, numerics);
}

TEST(Wave, ConvergesAtFourthOrderToTheSpeedOfSound) {
    const auto fluid = source_fluid(*make_source(Equation::pr, oxygen_constants()));
    const double c = fluid->at({6e6, 170}).c;
    for (const bool square : {false, true}) {
        const auto error = [&](std::size_t cells) {
            const Numerics numerics{cells, square ? cells : 1, Scheme::fourth};
            return std::abs(one_period(*fluid, {6e6, 170}, numerics).speed / c - 1);
        };
        const double fine = error(32);
        EXPECT_NEAR(std::log2(error(16) / fine), 4, 0.05);
        EXPECT_LT(fine, 1e-4);
    }
}

// Stokes and Kirchhoff: the amplitude falls at the rate k^2 (4 mu / 3 + (gamma - 1) k / cp) / 2
// rho.
TEST(Wave, DecaysByViscosityAndConduction) {
    const auto fluid = perfect_gas();
    for (const Transport transport : {Transport{0.05, 1e-9}, Transport{1e-9, 100}}) {
        for (const std::size_t rows : {1, 24}) {
            const WaveRun run =
                one_period(*fluid, {1e5, 300}, {24, rows, Scheme::fourth, 1, true, transport});
            const double k = two_pi * std::sqrt(rows > 1 ? 2 : 1);
            const double rate = k * k * (4 * transport.mu / 3 + 0.4 * transport.k / (3.5 * air_R)) /
                                2 / run.mean.rho;
            EXPECT_NEAR(-std::log(run.decay) / (rate * two_pi / (k * run.mean.c)), 1, 0.01);
        }
    }
}

TEST(Wave, RunsAtTheEquationsSpeedOnATable) {
    const Numerics numerics{.columns = 64, .scheme = Scheme::fourth, .viscous = true};
    const WaveRun direct = one_period(*dense_gas(), {1e7, 350}, numerics);
    const WaveRun tabled = one_period(*dense_gas_table(), {1e7, 350}, numerics);
    EXPECT_NEAR(tabled.speed / direct.speed, 1, 1e-4);
    EXPECT_NEAR(tabled.decay, direct.decay, 1e-5);
}

TEST(Solver, ConservesWithEveryFluxAndAnyNumberOfThreads) {
    const Grid grid(Profile({{0, 1}, {1, 1}}, Shape::linear), 12, 8);
    const auto fluid = dense_gas_table();
    for (const Scheme scheme :
         {Scheme::fourth, Scheme::roe, Scheme::roe_first_order, Scheme::jst}) {
        const auto pressures = [&](unsigned threads) {
            test::Random random(4);
            Solver solver(*fluid, grid, {Ends::periodic},
                          {.scheme = scheme, .viscous = true, .threads = threads}, [&](int, int) {
                              return CellStart{
                                  fluid->at({random.uniform(9e6, 1e7), random.uniform(450, 470)}),
                                  random.uniform(10, 30), random.uniform(10, 30)};
                          });
            const Quartet before = solver.totals();
            solver.advance(1);
            for (std::size_t part = 0; part < 4; ++part) {
                EXPECT_NEAR(solver.totals()[part] / before[part], 1, 1e-14);
            }
            return solver.field().p;
        };
        EXPECT_EQ(pressures(1), pressures(2));
    }
}

TEST(Roe, KeepsAContactAtRestAndIsUpwindWhenSupersonic) {
    const Normal n{0.6, 0.8};
    const Quartet contact = roe_flux({700, 0, 0, 1e5, 8e6, 400}, {90, 0, 0, 4e5, 8e6, 200}, n);
    EXPECT_THAT(contact, testing::ElementsAre(0, 0.6 * 8e6, 0.8 * 8e6, 0));
    const Primitive left{120, 500, 400, 3e5, 9e6, 250};
    const Quartet upwind = roe_flux(left, {90, 550, 420, 4e5, 7e6, 280}, n);
    for (std::size_t part = 0; part < 4; ++part) {
        EXPECT_NEAR(upwind[part] / left.flux(n)[part], 1, 1e-13);
    }
}

// The exact density at t = 0.2 in Sod's units, with the star state as Toro tabulates it.
double sod_density(double x) {
    const double speed = (x - 0.5) / 0.2;
    const double c = std::sqrt(1.4);
    if (speed > 0.92745) {
        return speed > 1.75216 ? 0.125 : 0.26557;
    }
    return std::clamp(std::pow((5 - speed / c) / 6, 5), 0.42632, 1.0);
}

TEST(Tube, SolvesSodsProblem) {
    const Tube sod{{1e5, 1e5 / air_R}, {1e4, 8e4 / air_R}, 1, 0.2 / std::sqrt(1e5)};
    const auto mean_error = [&](const Numerics& numerics) {
        const Transient run = run_tube(*perfect_gas(), sod, numerics);
        EXPECT_LT(run.mass_drift + run.energy_drift, 1e-14);
        const std::size_t star = run.grid.at(run.grid.columns() * 3 / 5, 0);
        EXPECT_NEAR(run.field.p[star] / 1e5, 0.30313, 3e-3);
        double sum = 0;
        for (int i = 0; i < run.grid.columns(); ++i) {
            sum += std::abs(run.field.rho[run.grid.at(i, 0)] - sod_density(run.grid.x(i + 0.5)));
        }
        return sum / run.grid.columns();
    };
    const double coarse = mean_error({100, 1, Scheme::roe});
    EXPECT_LT(coarse, 7e-3);
    EXPECT_LT(mean_error({400, 1, Scheme::roe}), coarse / 3);
    EXPECT_LT(mean_error({400, 1, Scheme::jst}), coarse);
    EXPECT_LT(mean_error({400, 1, Scheme::roe_first_order}), 1e-2);
    EXPECT_NEAR(mean_error({100, 4, Scheme::roe}), coarse, 1e-4);
}

TEST(Tube, NamesTheTimeAndPlaceWhereItLeavesTheTable) {
    EXPECT_THAT(message_of<NoState>([] {
                    run_tube(*dense_gas_table(), {{1.5e7, 340}, {1e6, 340}, 1, 1e-3}, {});
                }),
                testing::AllOf(HasSubstr("at t = "), HasSubstr("at x = 0."), HasSubstr("range")));
}

TEST(Tube, RefusesEndlessRunsAtOnce) {
    EXPECT_THAT(message_of<RequestError>([] {
                    run_tube(*perfect_gas(), {{2e5, 300}, {1e5, 300}, 1, 1e6}, {});
                }),
                HasSubstr("more than 10000000 steps"));
}

PlanarNozzle slender_nozzle() {
    return {.total = {1.5e7, 600},
            .back_pressure = 1.1e7,
            .wall = Profile({{-0.1, 0.02}, {0, 0.01}, {0.2, 0.018}}, Shape::smooth),
            .start_pressure = 1.2e7,
            .first_order_steps = 50};
}

// The shock starts five cells upstream of its place.
TEST(Steady, TheShockMovesToItsOneDimensionalPlace) {
    for (const Scheme scheme : {Scheme::roe, Scheme::jst}) {
        PlanarNozzle nozzle = slender_nozzle();
        nozzle.residual = 1e-12;
        const Steady run = run_nozzle(*dense_gas_table(), nozzle, {60, 1, scheme, 2});
        EXPECT_LE(run.history.back().mass, 1e-12);
        EXPECT_NEAR(run.shock_x, run.one_dimensional.shock_x, run.grid.spacing(0) / 2);
        EXPECT_NEAR(run.inflow / (2 * run.one_dimensional.mass_flow), 1, 5e-3);
        EXPECT_NEAR(run.outflow / run.inflow, 1, 1e-9);
    }
}

TEST(Steady, ASlenderNozzleIsNearlyOneDimensional) {
    PlanarNozzle nozzle = slender_nozzle();
    nozzle.residual = 1e-6;
    const Steady run = run_nozzle(*perfect_gas(), nozzle, {48, 4, Scheme::jst, 2});
    EXPECT_LE(run.history.back().mass, 1e-6);
    EXPECT_NEAR(run.shock_x, run.one_dimensional.shock_x, run.grid.spacing(0));
    EXPECT_NEAR(run.inflow / (2 * run.one_dimensional.mass_flow), 1, 0.01);
}

}  // namespace
}  // namespace fluidtab::flow
