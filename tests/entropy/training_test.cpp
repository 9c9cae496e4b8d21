// Training tiny networks: seeds, progress, the time budget, stability and options.
#include "entropy/subjects.hpp"

namespace fluidtab::test {
namespace {

double mean_pressure_error(const Table& table) {
    const std::string text = detail_of(table, "test error in p");  // "mean 1e-3, largest ..."
    return std::stod(text.substr(text.find(' ')));
}

TEST(Training, TheSeedDecidesTheBytesAndThreadsDoNot) {
    BuildRequest request = network_request();
    request.threads = 3;
    const Table& first = table_of_kind("mlp");
    EXPECT_TRUE(std::ranges::equal(build(VanDerWaals(), request).bytes(), first.bytes()));
    const Table other = build(VanDerWaals(), network_request({{"seed", "2"}}));
    EXPECT_NE(other.at(Density{60}, InternalEnergy{2e5}).p,
              first.at(Density{60}, InternalEnergy{2e5}).p);
    EXPECT_EQ(detail_of(other, "form"), "consistent");
}

TEST(Training, AdamLearnsThePapersForm) {
    const Table table = build(VanDerWaals(), network_request({{"form", "paper"},
                                                              {"layers", "12/8,8"},
                                                              {"activation", "swish/tanh"},
                                                              {"split", "50"},
                                                              {"rate", "0.02"},
                                                              {"batch", "8"}},
                                                             1e-2));
    EXPECT_EQ(detail_of(table, "layers"), "2-12-6 swish up to 50 kg/m3, then 2-8-8-6 tanh");
    EXPECT_THAT(detail_of(table, "network 2 training"), testing::HasSubstr("adam"));
    EXPECT_LT(mean_pressure_error(table), 1e-2);
}

TEST(Training, TheBudgetEndsItAndTheBestWeightsAreKept) {
    BuildRequest request = network_request(
        {{"optimiser", "adam"}, {"epochs", "1000000"}, {"seconds", "0.2"}, {"rate", "0.1"}}, 1e-4);
    std::vector<double> losses;
    request.progress = [&](std::string_view stage) {
        if (const std::size_t at = stage.find("best loss "); at != std::string_view::npos) {
            losses.push_back(std::stod(std::string(stage.substr(at + 10))));
        }
        return true;
    };
    const Table table = build(VanDerWaals(), request);
    EXPECT_THAT(table.info().accuracy.notes, testing::Contains(testing::HasSubstr("time budget")));
    ASSERT_FALSE(losses.empty());
    EXPECT_TRUE(std::ranges::is_sorted(losses, std::greater()));
}

TEST(Training, ProgressCanCancelIt) {
    BuildRequest request = network_request();
    request.progress = [](std::string_view stage) {
        return !stage.starts_with("network: epoch 3");
    };
    EXPECT_THROW(build(VanDerWaals(), request), Cancelled);
}

TEST(Training, GuardsMakeItStableAtTheCriticalPoint) {
    BuildRequest request = network_request({}, 1e-2);
    request.p = {6.5e6, 9e6};
    request.T = {298, 320};
    bool guarded = false;
    request.progress = [&](std::string_view stage) {
        guarded = guarded || stage.ends_with("stability, round 2");
        return true;
    };
    const Table table = build(VanDerWaals(), request);
    EXPECT_TRUE(guarded);
    EXPECT_THAT(detail_of(table, "stability"), testing::StartsWith("holds"));
    const State truth = ReferenceStates(VanDerWaals()).at_density(VanDerWaals::rhoc, 304.131);
    EXPECT_NEAR(table.at(Density{truth.rho}, InternalEnergy{truth.u}).c, truth.c, 0.05 * truth.c);
}

TEST(Training, BadOptionsNameTheirCause) {
    const std::vector<std::pair<Parameters, std::string>> cases{
        {{{"layers", "8,0"}}, "widths from 1 to 200"},
        {{{"activation", "relu"}}, "speed of sound must be continuous"},
        {{{"split", "50"}}, "s would jump there"},
        {{{"form", "paper"}, {"split", "5000"}}, "give a density between"},
        {{{"layers", "100,100"}, {"optimiser", "lm"}}, "more than 2500 weights"},
        {{{"optimiser", "lm"}, {"rate", "0.1"}}, "optimiser=adam"},
        {{{"samples", "1e9"}}, "50 to 1000000"}};
    for (const auto& bad : cases) {
        EXPECT_THAT(
            message_of<RequestError>([&] { build(VanDerWaals(), network_request(bad.first)); }),
            testing::HasSubstr(bad.second));
    }
}

}  // namespace
}  // namespace fluidtab::test
