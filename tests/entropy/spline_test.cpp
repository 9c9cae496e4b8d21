// The entropy spline: smoothness, the dome, the critical point and a box in (rho,u).
#include "entropy/subjects.hpp"
#include "support/table_bytes.hpp"

namespace fluidtab::test {
namespace {

TEST(EntropySpline, TheSpeedOfSoundAndItsSlopeAreContinuousAtTheKnots) {
    using enum Property;
    const Table& table = table_of_kind("entropy");
    const ReferenceStates reference{VanDerWaals()};
    std::size_t compared = 0;
    for (const double knot : TableBytes(table.bytes()).doubles("spline.rho")) {
        const State truth = reference.at_density(knot, 320);
        if (truth.p < 2.1e6 || truth.p > 1.9e7) {
            continue;
        }
        for (const Output output : {Output{c}, Output{c, rho, u}}) {
            const double left =
                table.get(output, Density{knot * (1 - 1e-12)}, InternalEnergy{truth.u});
            EXPECT_NEAR(table.get(output, Density{knot * (1 + 1e-12)}, InternalEnergy{truth.u}),
                        left, 1e-8 * std::abs(left));
        }
        ++compared;
    }
    EXPECT_GE(compared, 3U);
}

TEST(EntropySpline, CoversTheSaturatedPhasesButNoMixture) {
    const Table& table = table_of_kind("entropy");
    const ReferenceStates reference{VanDerWaals()};
    for (const double T : {255.0, 280.0, 300.0}) {
        const State wet = reference.saturated(T, 0.4);
        EXPECT_EQ(table.at(Density{wet.rho}, InternalEnergy{wet.u}).status, Status::not_covered);
        EXPECT_EQ(table.at(Pressure{wet.p}, Enthalpy{wet.h}).status, Status::not_covered);
        for (const double Q : {0.0, 1.0}) {
            const State truth = reference.saturated(T, Q);
            const State found = table.at(Temperature{T}, Quality{Q});
            EXPECT_NEAR(found.rho, truth.rho, 1e-4 * truth.rho);
            EXPECT_NEAR(found.c, truth.c, 1e-2 * truth.c);
            const State dry = reference.at_pressure(truth.p, T * (Q == 0 ? 1 - 1e-5 : 1 + 1e-5));
            EXPECT_NEAR(table.at(Pressure{dry.p}, Temperature{dry.T}).rho, dry.rho, 2e-3 * dry.rho);
        }
    }
}

// There the true dp/drho at constant T is zero, so any fit is at the edge of stability.
TEST(EntropySpline, IsStableAtTheCriticalPoint) {
    const ReferenceStates reference{VanDerWaals()};
    Random random(5);
    for (int trial = 0; trial < 300; ++trial) {
        const State truth =
            reference.at_density(VanDerWaals::rhoc * random.uniform(0.98, 1.02),
                                 VanDerWaals::Tc * (1 + random.log_uniform(1e-7, 1e-3)));
        const State found =
            table_of_kind("entropy").at(Density{truth.rho}, InternalEnergy{truth.u});
        ASSERT_EQ(found.status, Status::ok) << place(truth);
        ASSERT_GT(found.cp, found.cv);
        ASSERT_GT(found.cv, 0);
    }
}

TEST(EntropySpline, ABoxBoundsWhatItCovers) {
    BuildRequest request = spline_request();
    request.options = {{"rho", "40:100"}, {"u", "160e3:250e3"}};
    const Table table = build(VanDerWaals(), request);
    EXPECT_THAT(table.info().accuracy.misses(), testing::IsEmpty());
    EXPECT_EQ(table.at(Density{40}, InternalEnergy{160e3}).status, Status::ok);
    EXPECT_EQ(table.at(Density{100}, InternalEnergy{250e3}).status, Status::ok);
    EXPECT_EQ(table.at(Density{101}, InternalEnergy{200e3}).status, Status::not_covered);
    EXPECT_EQ(table.at(Density{70}, InternalEnergy{159e3}).status, Status::not_covered);

    request.threads = 3;
    EXPECT_TRUE(std::ranges::equal(build(VanDerWaals(), request).bytes(), table.bytes()));
}

TEST(EntropySpline, BadRequestsNameTheirCause) {
    const auto refusal = [](const Parameters& options, const std::vector<Pair>& pairs = {}) {
        BuildRequest request = spline_request();
        request.options = options;
        request.pairs = pairs;
        return message_of<RequestError>([&] { build(VanDerWaals(), request); });
    };
    EXPECT_THAT(refusal({{"rho", "100:40"}}), testing::HasSubstr("LOW:HIGH in kg/m3"));
    EXPECT_THAT(refusal({{"u", "9e6:1e7"}}), testing::HasSubstr("no single-phase states"));
    EXPECT_THAT(refusal({{"limit", "1e9"}}), testing::HasSubstr("200 to 150000"));
    EXPECT_THAT(refusal({}, {parse_pair("p,h")}), testing::HasSubstr("give rho,u"));
}

}  // namespace
}  // namespace fluidtab::test
