// SU2's network format, in and out.
#include <fstream>
#include <sstream>

#include "entropy/subjects.hpp"
#include "fluidtab/export.hpp"
#include "fluidtab/network.hpp"
#include "research/network/fit/mlp_reader.hpp"

namespace fluidtab::test {
namespace {

using Edits = std::vector<std::pair<std::string, std::string>>;

std::string example_network(const Edits& edits = {}) {
    std::ostringstream file;
    file << std::ifstream(FLUIDTAB_SOURCE_DIR "/tests/fuzz/mlp/tanh.mlp").rdbuf();
    std::string text = file.str();
    for (const auto& [from, to] : edits) {
        text.replace(text.find(from), from.size(), to);
    }
    return text;
}

// What MLPCpp, the library that SU2 uses, gives for the example.
void expect_check_values(const entropy::Network& network) {
    constexpr std::array expected{1840.391974,  -159.96294,     5.436087295e-3,
                                  -17.70048776, 3.168843879e-4, -9.358581486e-9};
    const entropy::Point point{1.5, 3.5e5};
    std::array<double, 6> jet{};
    network.jets({&point, 1}, jet.data(), 1);
    for (std::size_t n = 0; n < jet.size(); ++n) {
        EXPECT_NEAR(jet[n], expected[n], 1e-9 * std::abs(expected[n])) << entropy::jet_names[n];
    }
}

TEST(MlpFile, GivesTheCheckValuesOfSU2sReader) {
    expect_check_values(entropy::read_mlp(example_network()));
}

TEST(MlpFile, MayOrderAndScaleItsInputsOtherwise) {
    expect_check_values(entropy::read_mlp(
        example_network({{"Density\nEnergy", "Energy\r\nDensity  "},
                         {"1.0 3.0\n2.0e5 4.0e5", "2.0e5\t+4.0E5\n1 3"},
                         {"0.1 -0.2 0.3\n0.4 0.5 -0.6", "0.4 0.5 -0.6\n0.1 -0.2 0.3"}})));
    const std::string standard =
        example_network({{"minmax", "standard"}, {"1.0 3.0\n2.0e5 4.0e5", "1 2\n2e5 2e5"}});
    expect_check_values(entropy::read_mlp(standard, {{0.5, 9}, {1e5, 7e5}}));
    EXPECT_THAT(message_of<FileError>([&] { entropy::read_mlp(standard); }),
                testing::HasSubstr("options rho and u"));
}

TEST(MlpFile, FaultsAreRefusedWithTheirLine) {
    const std::vector<std::pair<Edits, std::string>> cases{
        {{{"tanh", "softplus"}}, "line 13: 'softplus' is not an activation"},
        {{{"0.1 -0.2 0.3", "0.1 -0.2"}}, "it should have 3 numbers"},
        {{{"0.7", "nan"}}, "'nan' is not a finite number"},
        {{{"0.7", "0,7"}}, "'0,7' is not a finite number"},
        {{{"2\n3\n1", "2\n3000\n1"}}, "line 8: a layer's width must be from 1 to 200"},
        {{{"Energy", "Pressure"}}, "Density and Energy"},
        {{{"\ns\n", "\nT\n"}}, "no output is named s"},
        {{{"1.0 3.0", "3.0 1.0"}}, "reversed"},
        {{{"[biases per layer]", "[notes]"}}, "it has no [biases per layer]"}};
    for (const auto& bad : cases) {
        EXPECT_THAT(message_of<FileError>([&] { entropy::read_mlp(example_network(bad.first)); }),
                    testing::HasSubstr(bad.second));
    }
}

void expect_same_answers(const Table& imported, const Table& original) {
    for (const State& truth : single_phase_states(original.info(), 50)) {
        const State own = original.at(Density{truth.rho}, InternalEnergy{truth.u});
        const State back = imported.at(Density{truth.rho}, InternalEnergy{truth.u});
        ASSERT_EQ(back.p, own.p) << place(truth);
        ASSERT_EQ(back.c, own.c) << place(truth);
    }
}

TEST(MlpFile, AnExportComesBackExactly) {
    const Table& table = table_of_kind("mlp");
    const std::array files{MlpFile{"own", export_table(table, {.format = "mlp"}).text}};
    EXPECT_THAT(files[0].text, testing::HasSubstr("</header>\n\n[weights per layer]\n<layer>\n"));
    EXPECT_THAT(files[0].text, testing::Not(testing::HasSubstr(" \n")));
    expect_same_answers(import_networks(files, nullptr), table);

    const VanDerWaals source;
    BuildRequest request = network_request();
    request.options = {};
    const Table verified = import_networks(files, &source, request);
    expect_same_answers(verified, table);
    EXPECT_TRUE(verified.info().accuracy.met());
}

TEST(MlpFile, TwoNetworksOfSixOutputsComeBackExactly) {
    const Table table =
        build(VanDerWaals(),
              network_request(
                  {{"form", "paper"}, {"log", "no"}, {"optimiser", "lm"}, {"epochs", "20"}}, 1e-2));
    const auto file = [&](const std::string& number) {
        return MlpFile{
            number, export_table(table, {.format = "mlp", .options = {{"network", number}}}).text};
    };
    expect_same_answers(import_networks(std::array{file("2"), file("1")}, nullptr), table);
    std::array newer{file("1"), file("2")};  // as SU2 8.5 reads them
    for (MlpFile& own : newer) {
        own.text.replace(own.text.find("dsde_rho"), 8, "unused");
    }
    expect_same_answers(import_networks(newer, nullptr), table);
    EXPECT_THAT(message_of<RequestError>([&] { export_table(table, {.format = "mlp"}); }),
                testing::HasSubstr("it is two networks"));
}

TEST(MlpFile, WhatItCannotHoldIsRefusedWithTheReason) {
    const auto refusal = [](const Table& table) {
        return message_of<RequestError>([&] { export_table(table, {.format = "mlp"}); });
    };
    EXPECT_THAT(refusal(table_of_kind("entropy")), testing::HasSubstr("method is entropy"));
    EXPECT_THAT(refusal(table_of_kind("mlp_paper")), testing::HasSubstr("logarithms of ds/drho"));
    EXPECT_THAT(refusal(build(VanDerWaals(), network_request({{"log", "yes"}}, 1e-2))),
                testing::HasSubstr("a term in ln(rho)"));
    EXPECT_THAT(refusal(build(VanDerWaals(), network_request({{"activation", "gelu"}}, 1e-2))),
                testing::HasSubstr("gelu"));
}

TEST(MlpFile, AnUnstableNetworkIsReportedAndItsUnstableStatesRefused) {
    const std::array files{MlpFile{"example", example_network()}};
    const Table table = import_networks(files, nullptr);
    EXPECT_THAT(table.info().accuracy.misses(),
                testing::Contains(testing::HasSubstr("not concave")));
    EXPECT_NEAR(table.at(Density{1.5}, InternalEnergy{3.5e5}).T, 1 / 5.436087295e-3, 1e-6);
    EXPECT_EQ(table.at(Density{2.9}, InternalEnergy{2.1e5}).status, Status::outside_range);
}

}  // namespace
}  // namespace fluidtab::test
