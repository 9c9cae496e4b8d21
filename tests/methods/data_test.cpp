// Tables of scattered states.
#include "fluidtab/data.hpp"

#include "methods/subjects.hpp"

namespace fluidtab::test {
namespace {

std::vector<State> states_in(Range range, std::size_t count, std::uint64_t seed) {
    const ReferenceStates reference(cubic_co2());
    Random random(seed);
    std::vector<State> states;
    while (states.size() < count) {
        const double T = random.uniform(range.T.min, range.T.max);
        states.push_back(reference.at_pressure(random.uniform(range.p.min, range.p.max), T));
    }
    return states;
}

DataRequest densities(const std::vector<State>& states) {
    return data_of(states, {Property::p, Property::T, Property::rho});
}

TEST(Data, CrossValidationEstimatesTheErrorOnFreshStates) {
    const std::vector<State> states = states_in(dense_gas, 400, 1);
    for (const auto& [kind, most] :
         {std::pair{"shepard", 3e-2}, {"linear", 7.5e-4}, {"rbf", 4e-5}, {"bicubic", 1.25e-5}}) {
        DataRequest request = densities(states);
        request.options = {{"interpolation", kind}};
        const Table table = build_from_data(request);
        EXPECT_NEAR(look_up(table, parse_pair("p,T"), states[7]).rho, states[7].rho, 1e-5);
        double sum = 0;
        for (const State& truth : states_in({{2.2e6, 5.8e6}, {335, 445}}, 200, 2)) {
            sum += std::abs(look_up(table, parse_pair("p,T"), truth).rho / truth.rho - 1);
        }
        const double estimate = std::stod(detail(table, "mean error of rho"));
        EXPECT_LT(estimate, most) << kind;
        EXPECT_NEAR(std::log(sum / 200 / estimate), 0, std::log(3)) << kind;
        EXPECT_GT(table.info().accuracy.states, 370U);
    }
}

TEST(Data, ShepardsAverageIsThatOfTheNearestPoints) {
    const std::vector<State> states = states_in(dense_gas, 60, 3);
    DataRequest request = densities(states);
    request.options = {{"interpolation", "shepard"}, {"neighbours", "5"}, {"power", "3"}};
    const Table table = build_from_data(request);
    const Info& info = table.info();
    for (const State& at : states_in({{3e6, 5e6}, {360, 420}}, 30, 4)) {
        std::map<double, double> by_distance;
        for (const State& state : states) {
            by_distance[std::hypot((state.p - at.p) / (info.p.max - info.p.min),
                                   (state.T - at.T) / (info.T.max - info.T.min))] = state.rho;
        }
        by_distance.erase(std::next(by_distance.begin(), 5), by_distance.end());
        double sum = 0;
        double total = 0;
        for (const auto& [distance, density] : by_distance) {
            sum += density / std::pow(distance, 3);
            total += 1 / std::pow(distance, 3);
        }
        ASSERT_NEAR(look_up(table, parse_pair("p,T"), at).rho, sum / total, 1e-6 * at.rho);
    }
}

TEST(Data, AFewIsothermsAreEnoughAndOtherPairsWork) {
    const ReferenceStates reference(cubic_co2());
    std::vector<State> states;
    for (int isotherm = 0; isotherm < 5; ++isotherm) {
        for (int n = 0; n <= 20; ++n) {
            states.push_back(reference.at_pressure(2e6 + 2e5 * n, 330 + 30 * isotherm));
        }
    }
    for (const char* kind : {"linear", "rbf", "bicubic"}) {
        DataRequest request = densities(states);
        request.options = {{"interpolation", kind}};
        const Table table = build_from_data(request);
        for (const State& truth : states_in(dense_gas, 50, 5)) {
            const State found = look_up(table, parse_pair("p,T"), truth);
            ASSERT_NEAR(found.rho, truth.rho, 0.02 * truth.rho) << kind << " at " << place(truth);
            ASSERT_NEAR(look_up(table, parse_pair("rho,T"), found).p, truth.p, 0.02 * truth.p);
        }
    }
}

TEST(Data, StatesOutsideTheHullGetAStatus) {
    std::vector<State> states = states_in(dense_gas, 200, 6);
    std::erase_if(states, [](const State& at) { return at.p / 4e6 + at.T / 120 > 4.25; });
    const Table table = build_from_data(densities(states));
    EXPECT_EQ(table.at(Pressure{3e6}, Temperature{360}).status, Status::ok);
    EXPECT_EQ(table.at(Pressure{5e6}, Temperature{420}).status, Status::not_covered);
    EXPECT_EQ(table.at(Pressure{9e6}, Temperature{360}).status, Status::outside_range);
    EXPECT_EQ(table.at(Pressure{3e6}, Enthalpy{4e5}).status, Status::unsupported_pair);
    EXPECT_EQ(table.at(Pressure{3e6}, Temperature{360}, PropertySet{Property::c}).status,
              Status::missing_property);
    for (const State& state : states) {
        ASSERT_NEAR(look_up(table, parse_pair("p,T"), state).rho, state.rho, 1e-10);
    }
}

TEST(Data, LabelsKeepThePhasesApart) {
    using enum Property;
    const ReferenceStates reference(cubic_co2());
    std::vector<State> states = states_in(across_the_dome, 400, 7);
    const Table sided = build_from_data(data_of(states, {p, T, rho, phase}));
    EXPECT_TRUE(sided.info().accuracy.met());
    EXPECT_FALSE(build_from_data(densities(states)).info().accuracy.met());
    const State boiling = reference.saturated(270, 0);
    EXPECT_EQ(look_up(sided, {p, T}, boiling).status, Status::not_covered);
    EXPECT_EQ(sided.at(Pressure{4e6}, Temperature{260}).phase, Phase::liquid);

    for (int n = 0; n <= 16; ++n) {
        for (int part = 0; part <= 8; ++part) {
            states.push_back(reference.saturated(254 + 2 * n, part / 8.0));
        }
    }
    const Table table = build_from_data(data_of(states, {p, T, v, h, c, Q}));
    const State mixture = look_up(table, {p, h}, reference.saturated(271, 0.4));
    EXPECT_EQ(mixture.phase, Phase::two_phase);
    EXPECT_NEAR(mixture.Q, 0.4, 1e-3);
    EXPECT_NEAR(mixture.T, 271, 0.05);
    const State vapour = reference.at_pressure(boiling.p, 270.5);
    EXPECT_NEAR(look_up(table, {p, h}, vapour).c, vapour.c, 0.005 * vapour.c);
    EXPECT_TRUE(std::isnan(look_up(table, {p, h}, vapour).Q));
}

TEST(Data, BadPointsAreNamed) {
    using enum Property;
    using testing::HasSubstr;
    const auto message = [](const std::function<void(DataRequest&)>& spoil) {
        DataRequest request = densities(states_in(dense_gas, 10, 8));
        spoil(request);
        return message_of<RequestError>([&] { build_from_data(request); });
    };
    EXPECT_THAT(message([](auto& r) { r = densities(states_in(dense_gas, 5, 1)); }),
                HasSubstr("too few points: 5"));
    EXPECT_THAT(message([](auto& r) {
                    r.columns[p][8] = r.columns[p][2];
                    r.columns[T][8] = r.columns[T][2];
                }),
                HasSubstr("point 2 and point 8 are duplicates"));
    EXPECT_THAT(message([](auto& r) { r.columns[T].assign(10, 300); }), HasSubstr("collinear"));
    EXPECT_THAT(message([](auto& r) {
                    std::ranges::transform(r.columns[p], r.columns[T].begin(),
                                           [](double at) { return 500 - at / 1e5; });
                    r.options = {{"axes", "log"}};
                }),
                HasSubstr("collinear"));
    EXPECT_THAT(message([](auto& r) { r.columns[rho][3] = -1; }),
                HasSubstr("point 3 has rho = -1"));
    EXPECT_THAT(message([](auto& r) { std::fill_n(r.columns[rho].begin(), 5, no_value); }),
                HasSubstr("no value besides p,T: point 0 to point 4"));
    EXPECT_THAT(message([](auto& r) { r.columns[rho].pop_back(); }), HasSubstr("rho has 9 values"));
    EXPECT_THAT(message([](auto& r) { r.columns.erase(rho); }),
                HasSubstr("no column to interpolate"));
    EXPECT_THAT(message([](auto& r) { r.pair = {h, s}; }), HasSubstr("p,T or rho,T or rho,p"));
    EXPECT_THAT(message([](auto& r) {
                    r.options = {{"nodes", "9"}};
                }),
                HasSubstr("no option 'nodes'"));
}

}  // namespace
}  // namespace fluidtab::test
