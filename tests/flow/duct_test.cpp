#include "studies/flow/duct/duct.hpp"

#include "flow/fluids.hpp"
#include "studies/flow/duct/isentrope.hpp"
#include "support/random.hpp"

namespace fluidtab::flow {
namespace {

using test::message_of;
using testing::HasSubstr;

Duct laval_duct(PressureTemperature total) {
    return {total, Profile({{-1, 0.03}, {0, 0.01}, {2, 0.02}}, Shape::smooth)};
}

DuctFlow flow_through(Fluid& fluid, const Duct& duct) {
    return solve_duct(fluid, duct, evenly_spaced(duct.area.span(), 61));
}

TEST(Duct, FollowsTheAreaMachRelationOnBothBranches) {
    test::Random random(2);
    for (int n = 0; n < 20; ++n) {
        const double gamma = random.uniform(1.05, 1.66);
        Duct duct = laval_duct({random.log_uniform(1e5, 1e7), random.uniform(300, 1000)});
        duct.branch = n % 2 == 0 ? Branch::subsonic : Branch::supersonic;
        const DuctFlow flow = flow_through(*perfect_gas(gamma), duct);
        const double choked_flux = duct.total.p * std::sqrt(gamma / (air_R * duct.total.T)) *
                                   std::pow(2 / (gamma + 1), (gamma + 1) / (2 * (gamma - 1)));
        EXPECT_NEAR(flow.mass_flow / (0.01 * choked_flux), 1, 1e-9);
        for (const Station& station : flow.stations) {
            const double M = station.V / station.state.c;
            EXPECT_NEAR(area_ratio_at(M, gamma), station.area / 0.01, 1e-7);
            EXPECT_NEAR(duct.total.T / station.state.T, 1 + (gamma - 1) / 2 * M * M, 1e-8);
            EXPECT_EQ(M > 1.0001, duct.branch == Branch::supersonic && station.x > 0.01);
        }
    }
}

TEST(Duct, RefusesAFlowAboveChokingWithTheMaximum) {
    Duct duct = laval_duct({1e6, 300});
    duct.mass_flow = 23.34;
    EXPECT_THAT(message_of<RequestError>([&] { flow_through(*perfect_gas(), duct); }),
                HasSubstr("the maximum is 23.335"));  // 0.68473 p0 A / sqrt(R T0)
    duct.mass_flow = 23.33;
    EXPECT_EQ(flow_through(*perfect_gas(), duct).mass_flow, 23.33);
}

// The back pressure that follows from a shock at Mach 1.6, by the perfect gas's relations.
TEST(Duct, PlacesAShockForTheBackPressure) {
    const double M = 1.6;
    const double recovery =
        std::pow(6 * M * M / (M * M + 5), 3.5) * std::pow(6 / (7 * M * M - 1), 2.5);
    const double exit_M = 0.3;
    const double exit_area = area_ratio_at(exit_M) / recovery;
    const DuctFlow flow =
        flow_through(*perfect_gas(),
                     {.total = {1e6, 300},
                      .area = Profile({{-1, 3}, {0, 1}, {1, exit_area}}, Shape::linear),
                      .back_pressure = 1e6 * recovery * std::pow(1 + 0.2 * exit_M * exit_M, -3.5)});
    EXPECT_NEAR(flow.shock_mach, M, 1e-7);
    EXPECT_NEAR(flow.shock_x, (area_ratio_at(M) - 1) / (exit_area - 1), 1e-7);
    EXPECT_NEAR(flow.stations.back().V / flow.stations.back().state.c, exit_M, 1e-7);
}

TEST(Duct, AnyBackPressureIsMetOrLeavesTheExitSupersonic) {
    const auto fluid = dense_gas();
    for (const double fraction : evenly_spaced({0.02, 0.999}, 25)) {
        Duct duct = laval_duct({1.5e7, 600});
        duct.back_pressure = fraction * duct.total.p;
        const DuctFlow flow = flow_through(*fluid, duct);
        const auto [x, area, V, exit] = flow.stations.back();
        EXPECT_NEAR((exit.h + V * V / 2) / flow.total.h, 1, 1e-9);
        EXPECT_EQ(exit.s > flow.total.s + 1e-6, !std::isnan(flow.shock_x));
        if (V < exit.c) {
            EXPECT_NEAR(exit.p / *duct.back_pressure, 1, 1e-7);
        } else {
            EXPECT_LT(fraction, 0.53);
        }
    }
}

TEST(Duct, ATableGivesTheFlowOfItsEquation) {
    Duct duct = laval_duct({1.5e7, 600});
    duct.back_pressure = 1e7;
    const DuctFlow direct = flow_through(*dense_gas(), duct);
    const DuctFlow tabled = flow_through(*dense_gas_table(), duct);
    EXPECT_NEAR(tabled.shock_x, direct.shock_x, 1e-4);
    for (std::size_t n = 0; n < direct.stations.size(); ++n) {
        EXPECT_NEAR(tabled.stations[n].state.p / direct.stations[n].state.p, 1, 1e-5);
    }
}

TEST(Duct, NamesThePlaceWhereItLeavesTheTable) {
    Duct duct = laval_duct({1.5e7, 450});
    duct.branch = Branch::supersonic;
    EXPECT_THAT(message_of<NoState>([&] { flow_through(*dense_gas_table(), duct); }),
                testing::AllOf(HasSubstr("at x = "), HasSubstr("outside the table's range")));
}

TEST(Isentrope, APerfectGasHasAConstantFundamentalDerivative) {
    const auto fluid = perfect_gas(1.3);
    const Isentrope line(*fluid, fluid->at({1e6, 500}));
    EXPECT_NEAR(line.fundamental_derivative(line.at_mach(1)), 1.15, 1e-8);
}

TEST(Profile, ASmoothOneNeverOvershootsItsPoints) {
    test::Random random(3);
    std::vector<Profile::Point> points{{0, 1}};
    while (points.size() < 100) {
        points.push_back({points.back().x + random.log_uniform(0.01, 1), random.uniform(0.1, 2)});
    }
    const Profile profile(points, Shape::smooth);
    for (std::size_t n = 1; n < points.size(); ++n) {
        const auto [low, high] = std::minmax(points[n - 1].value, points[n].value);
        EXPECT_DOUBLE_EQ(profile(points[n].x), points[n].value);
        EXPECT_THAT(profile(random.uniform(points[n - 1].x, points[n].x)),
                    testing::AllOf(testing::Ge(low), testing::Le(high)));
    }
}

}  // namespace
}  // namespace fluidtab::flow
