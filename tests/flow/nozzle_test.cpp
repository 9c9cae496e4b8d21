#include "studies/flow/nozzle/nozzle.hpp"

#include <numbers>

#include "flow/fluids.hpp"

namespace fluidtab::flow {
namespace {

double prandtl_meyer(double M) {
    const double beta = std::sqrt(M * M - 1);
    return std::sqrt(6) * std::atan(beta / std::sqrt(6)) - std::atan(beta);
}

double angle_plus_nu(const NetLine& line, std::size_t n) {
    const NetPoint& point = line.points[n];
    return std::atan2(point.v, point.u) +
           prandtl_meyer(std::hypot(point.u, point.v) / line.states[n].c);
}

TEST(Nozzle, APlanarNetKeepsPrandtlAndMeyersInvariant) {
    ASSERT_NEAR(prandtl_meyer(2) * 180 / std::numbers::pi, 26.380, 1e-3);  // as tabulated
    const NozzleDesign design = design_nozzle(*perfect_gas(), {.total = {1e6, 500}, .mach = 2});
    for (const NetLine& line : design.net) {
        for (std::size_t n = 1; n < line.size(); ++n) {
            ASSERT_NEAR(angle_plus_nu(line, n), angle_plus_nu(line, 0), 2e-5);
        }
    }
    // Past its inflection, the wall has turned back by as much as the flow has yet to expand.
    for (std::size_t n = design.wall.size() - 60; n < design.wall.size(); ++n) {
        EXPECT_NEAR(angle_plus_nu(design.wall, n), prandtl_meyer(2), 2e-5);
    }
}

TEST(Nozzle, ASharpThroatTurnsByHalfThePrandtlMeyerAngle) {
    const NozzleDesign design = design_nozzle(
        *perfect_gas(),
        {.total = {1e6, 500}, .mach = 2.4, .upstream_radius = 100, .downstream_radius = 0.01});
    EXPECT_NEAR(design.wall_angle, prandtl_meyer(2.4) / 2, 1e-3);
}

TEST(Nozzle, ConservesMassAndReachesTheOneDimensionalArea) {
    for (const bool axisymmetric : {false, true}) {
        for (const double mach : {1.5, 2.0, 4.0}) {
            const NozzleDesign design = design_nozzle(
                *perfect_gas(), {.total = {1e6, 900}, .mach = mach, .axisymmetric = axisymmetric});
            EXPECT_NEAR(design.one_dimensional_area_ratio / area_ratio_at(mach), 1, 1e-9);
            EXPECT_NEAR(design.area_ratio / area_ratio_at(mach), 1, 2e-3);
            EXPECT_LT(design.mass_error, 2e-3);
        }
    }
}

// The wall past the arc is placed by mass alone, so its slope is a check on the whole net.
TEST(Nozzle, TheWallIsAStreamline) {
    for (const bool axisymmetric : {false, true}) {
        const NetLine wall =
            design_nozzle(*dense_gas(), {.total = {1.5e7, 600}, .axisymmetric = axisymmetric}).wall;
        for (std::size_t n = 1; n < wall.size(); ++n) {
            const NetPoint& a = wall.points[n - 1];
            const NetPoint& b = wall.points[n];
            EXPECT_NEAR((b.y - a.y) / (b.x - a.x), (a.v + b.v) / (a.u + b.u), 2e-3) << b.x;
        }
    }
}

TEST(Nozzle, ATableGivesTheWallOfItsEquation) {
    const Nozzle nozzle{.total = {1.5e7, 600}};
    const NozzleDesign direct = design_nozzle(*dense_gas(), nozzle);
    const NozzleDesign tabled = design_nozzle(*dense_gas_table(), nozzle);
    EXPECT_NEAR(tabled.area_ratio / direct.area_ratio, 1, 1e-5);
    EXPECT_NEAR(tabled.wall.points.back().x / direct.wall.points.back().x, 1, 1e-4);
}

TEST(Nozzle, RefusesAMachNumberThatTheThroatAlonePasses) {
    EXPECT_THAT(test::message_of<RequestError>([] {
                    design_nozzle(*perfect_gas(),
                                  {.total = {1e6, 500}, .mach = 1.05, .upstream_radius = 3});
                }),
                testing::HasSubstr("the throat alone"));
}

}  // namespace
}  // namespace fluidtab::flow
