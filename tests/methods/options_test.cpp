// What each method has of its own: fixed sizes, options, and the steam paper's spline.
#include "methods/subjects.hpp"
#include "support/table_bytes.hpp"

namespace fluidtab::test {
namespace {

using testing::HasSubstr;

TEST(Mesh, HasTheNodesAskedForInTwoZonesThatShareTheSaturationLine) {
    const Table table = table_of("mesh", "T,s", round_the_dome, 1e-2, {{"nodes", "1500"}});
    EXPECT_NEAR(std::stod(detail(table, "nodes")), 1500, 1);
    EXPECT_GT(std::stod(detail(table, "two-phase nodes")), 200);

    const std::vector<double> places = TableBytes(table.bytes()).doubles("landmarks.places");
    std::map<std::pair<double, double>, int> uses;  // by s, then T
    for (std::size_t n = 0; n < places.size(); n += 2) {
        ++uses[{places[n + 1], places[n]}];
    }
    std::erase_if(uses, [](const auto& use) { return use.second != 2; });
    ASSERT_GT(uses.size(), 30U);
    const auto step = [](auto from) {
        const auto to = std::next(from)->first;
        return std::hypot(to.first - from->first.first, to.second - from->first.second);
    };
    const auto top = std::ranges::max_element(uses, {}, [](auto& use) { return use.first.second; });
    EXPECT_NEAR(250 + 200 * top->first.second, 304.13, 0.1);
    EXPECT_LT(step(std::next(top)), 0.6 * step(uses.begin()));
}

TEST(Mesh, IsFinerWhereAsked) {
    const ReferenceStates reference(cubic_co2());
    const auto error = [&](Parameters options) {
        options.insert({{"nodes", "800"}, {"interpolation", "linear"}});
        const Table table = table_of("mesh", "T,s", dense_gas, 1e-2, options);
        Random random(7);
        double sum = 0;
        for (int trial = 0; trial < 100; ++trial) {
            const State truth =
                reference.at_pressure(random.uniform(3.1e6, 3.9e6), random.uniform(365, 385));
            sum += std::abs(look_up(table, parse_pair("T,s"), truth).rho / truth.rho - 1);
        }
        return sum;
    };
    EXPECT_LT(error({{"refine", "3e6:4e6:360:390:4"}}), error({}) / 4);
}

TEST(Mesh, ShepardsAverageKeepsToItsZoneAndToTheRange) {
    const ReferenceStates reference(cubic_co2());
    const Table table = table_of("mesh", "p,h", {{3.2e6, 3.6e6}, {266, 280}}, 1e-2,
                                 {{"interpolation", "shepard"}, {"nodes", "1500"}});
    const double boiling = reference.saturated(272, 0).p;
    for (const Pair pair : {parse_pair("p,T"), parse_pair("p,s"), parse_pair("v,u")}) {
        for (const double temperature : {271.99, 272.01}) {
            const State truth = reference.at_pressure(boiling, temperature);
            EXPECT_NEAR(look_up(table, pair, truth).c, truth.c, 0.02 * truth.c) << name(pair);
        }
        EXPECT_EQ(look_up(table, pair, reference.at_pressure(3.4e6, 320)).status,
                  Status::outside_range);
        Random random(9);
        expect_batch_like_singles(table, pair, reference.draw(table.info(), 40, random));
    }
}

TEST(Quadtree, SpendsItsPatches) {
    for (const std::string method : {"quadtree", "bezier"}) {
        const Table table = table_of(method, "p,T", across_the_dome, 1e-2, {{"patches", "200"}});
        EXPECT_THAT(std::stoi(detail(table, "patches")),
                    testing::AllOf(testing::Gt(196), testing::Le(200)));
    }
}

TEST(Quadtree, CanBeRefinedOnDensityAlone) {
    const Range range{{8e6, 1.2e7}, {290, 340}};
    const Table table = table_of("quadtree", "p,T", range, 3e-3, {{"criterion", "density"}});
    const ReferenceStates reference(cubic_co2());
    Random random(10);
    double worst = 0;
    for (const State& truth : reference.draw(table.info(), 400, random)) {
        worst =
            std::max(worst, std::abs(look_up(table, parse_pair("p,T"), truth).rho / truth.rho - 1));
    }
    EXPECT_NEAR(worst, 3e-3, 6e-4);
    EXPECT_LT(std::stoi(detail(table, "patches")),
              std::stoi(detail(table_of("quadtree", "p,T", range, 3e-3), "patches")));
}

// As IF97 is in CoolProp, it is silent on metastable vapour.
class NoSubcooledVapour final : public Source {
public:
    SourceInfo info() const override { return whole_->info(); }
    std::unique_ptr<Source> clone() const override { return std::make_unique<NoSubcooledVapour>(); }
    SourceState saturated(double T, Side side) override { return whole_->saturated(T, side); }
    SourceState state(const SourcePoint& point) override {
        const bool subcooled = point.T < 300 && point.side == Side::vapour &&
                               point.rho > 1.001 * saturated(point.T, Side::vapour).rho;
        return subcooled ? SourceState{} : whole_->state(point);
    }

private:
    std::unique_ptr<Source> whole_ = cubic_co2().clone();
};

TEST(Biquadratic, LosesNothingWhereTheSourceEndsAtSaturation) {
    const ReferenceStates reference(cubic_co2());
    const auto worst_by_the_dew_line = [&](const Source& source) {
        const Table table = unverified(
            request_of("biquadratic", "p,h", across_the_dome, 1e-2, {{"nodes", "7x25"}}), source);
        Random random(11);
        double worst = 0;
        for (int trial = 0; trial < 60; ++trial) {
            const State dew = reference.saturated(random.uniform(256, 285), 1);
            const State truth = reference.at_pressure(dew.p, dew.T + random.log_uniform(0.01, 5));
            worst = std::max(worst, std::abs(look_up(table, parse_pair("p,h"), truth).T - truth.T));
        }
        return worst;
    };
    EXPECT_LT(worst_by_the_dew_line(NoSubcooledVapour()), 1.1 * worst_by_the_dew_line(cubic_co2()));
}

TEST(Biquadratic, InterpolatesWithContinuousSlopesAndAnExactInverse) {
    const ReferenceStates reference(cubic_co2());
    const State low = reference.at_pressure(3e6, 360);
    const double step = 5e3;
    const std::string y =
        std::to_string(low.h - 2 * step) + ":13:" + std::to_string(low.h + 10 * step);
    const Table table =
        table_of("biquadratic", "p,h", dense_gas, 1e-3, {{"x", "2e6:4:3e6:7:6e6"}, {"y", y}});
    EXPECT_EQ(detail(table, "nodes"), "11 x 13");
    EXPECT_NEAR(look_up(table, parse_pair("p,h"), low).T, 360, 1e-8);  // a node
    EXPECT_EQ(table.at(Pressure{3e6}, Temperature{449}).status, Status::not_covered);

    const std::vector<double> knots = TableBytes(table.bytes()).doubles("biquadratic.x");
    EXPECT_THAT(std::vector(&knots[3], &knots[6]),
                testing::Pointwise(testing::DoubleNear(1e-6), {2.625e6, 2.875e6, 3.25e6}));
    Random random(8);
    for (int trial = 0; trial < 200; ++trial) {
        const double knot = knots[1 + random.below(knots.size() - 2)];
        const Enthalpy enthalpy{low.h + step * random.uniform(-2, 10)};
        const Output slope{Property::T, Property::p, Property::h};
        const double left = table.get(slope, Pressure{knot - 1e-6}, enthalpy);
        ASSERT_NEAR(table.get(slope, Pressure{knot + 1e-6}, enthalpy), left, 1e-9 * left);

        const State state = table.at(Pressure{random.uniform(2e6, 6e6)}, enthalpy);
        for (const char* pair : {"p,T", "p,s", "h,s"}) {
            const State back = look_up(table, parse_pair(pair), state);
            ASSERT_NEAR(back.h, state.h, 1e-13 * step * 100);
            ASSERT_NEAR(back.T, state.T, 1e-14 * state.T);
        }
    }
}

TEST(Methods, StopAtTheLimitAndSaySo) {
    for (const std::string method : {"uniform", "quadtree", "mesh"}) {
        Parameters options{{"limit", "400"}};
        if (method == "mesh") {
            options["interpolation"] = "linear";
        }
        const Table table = table_of(method, "p,h", round_the_dome, 1e-3, options);
        EXPECT_THAT(table.info().accuracy.notes, testing::Contains(HasSubstr("stopped at 400")));
        EXPECT_LT(table.bytes().size(), 1'000'000U);
    }
}

TEST(Methods, GiveTheSameBytesOnAnyNumberOfThreads) {
    for (const std::string method : {"bezier", "biquadratic", "mesh"}) {
        BuildRequest request = request_of(method, "p,h", across_the_dome, 1e-2);
        const Table alone = unverified(request);
        request.threads = 3;
        EXPECT_TRUE(std::ranges::equal(alone.bytes(), unverified(request).bytes())) << method;
    }
}

TEST(Methods, NameTheOptionAtFault) {
    const std::vector<std::tuple<std::string, Parameters, std::string>> cases{
        {"mesh", {{"nodes", "12"}}, "nodes is '12'; give a whole number from 50"},
        {"mesh", {{"nodes", "1e99"}}, "to 1000000"},
        {"mesh", {{"nodes", "many"}}, "nodes is 'many'"},
        {"mesh", {{"interpolation", "cubic"}}, "one of shepard, linear, bicubic, rbf"},
        {"mesh", {{"power", "3"}}, "power is for interpolation=shepard"},
        {"mesh", {{"interpolation", "shepard"}, {"power", "nan"}}, "a number from 0.1 to 20"},
        {"mesh", {{"refine", "1:2:3:4"}}, "P1:P2:T1:T2:FACTOR"},
        {"mesh", {{"nodes", "500"}, {"limit", "900"}}, "limit is for"},
        {"uniform", {{"nodes", "100"}}, "such as 200x100"},
        {"uniform", {{"nodes", "7000x7000"}}, "at most 4000000"},
        {"uniform", {{"axes", ""}}, "one of linear, log"},
        {"quadtree", {{"depth", "25"}}, "from 0 to 24"},
        {"bezier", {{"criterion", "rho"}}, "one of limits, density"},
        {"bezier", {{"nodes", "5"}}, "has no option 'nodes'"},
        {"biquadratic", {{"x", "1e6:5:2e6"}}, "together with y"},
        {"biquadratic", {{"x", "2e6:5:1e6"}, {"y", "0:5:1"}}, "rising values"},
        {"biquadratic", {{"x", "1:5:2"}, {"y", "0:5:1"}}, "outside the range"}};
    for (const auto& one : cases) {
        EXPECT_THAT(message_of<RequestError>(
                        [&] { table_of(get<0>(one), "p,h", dense_gas, 1e-3, get<1>(one)); }),
                    HasSubstr(get<2>(one)));
    }
    EXPECT_THAT(message_of<RequestError>([] { table_of("mesh", "p,T", dense_gas, 1e-3); }),
                HasSubstr("p,h or T,s or h,s or rho,u"));
}

}  // namespace
}  // namespace fluidtab::test
