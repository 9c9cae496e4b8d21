#include "source/checks.hpp"

namespace fluidtab::testing_sources {
namespace {

// The refusal of good parameters with some changed. An empty value takes one away.
std::string refusal_of(const std::string& source, Parameters changes) {
    changes.insert(
        {{"M", "0.032"}, {"Tc", "154.6"}, {"pc", "5.043e6"}, {"omega", "0.022"}, {"cp", "910"}});
    std::erase_if(changes, [](const auto& entry) { return entry.second.empty(); });
    return refusal([&] { open_source("Mine", {source, changes}); });
}

TEST(Parameters, MissingOnesAreAllNamed) {
    EXPECT_THAT(refusal_of("pr", {{"Tc", ""}, {"omega", ""}, {"cp", ""}}),
                AllOf(HasSubstr("Tc (critical temperature, K)"), HasSubstr("omega"),
                      HasSubstr("gamma"), Not(HasSubstr("pc ("))));
    EXPECT_EQ(refusal_of("rk", {{"omega", ""}}), "nothing was thrown");
    EXPECT_THAT(refusal([] { make_source(Equation::ideal, {.name = "Air", .gamma = 1.4}); }),
                HasSubstr("M (molar mass, kg/mol)"));
}

TEST(Parameters, AbsurdOnesAreNamed) {
    for (const auto& [key, value] : {std::pair{"M", "32"},
                                     {"M", "2.016"},
                                     {"pc", "50.43"},
                                     {"pc", "5043"},
                                     {"Tc", "-118.6"},
                                     {"Tc", "nan"},
                                     {"Tc", "154.6K"},
                                     {"Tc", "1e999"},
                                     {"omega", "22"},
                                     {"kappa1", "5"},
                                     {"cp", "0.91"},
                                     {"cp", "910,-2"},
                                     {"cp", "910;1"},
                                     {"cp", ","},
                                     {"cp", "1e308,1e308"},
                                     {"cp", "910,0,0,0,0,0,0,0,0,0,0,0,0"},
                                     {"T_min", "5000"},
                                     {"p_max", "0"}}) {
        EXPECT_THAT(refusal_of("prsv", {{key, value}}), HasSubstr(std::string("parameter ") + key));
    }
    EXPECT_THAT(refusal_of("pr", {{"cp", ""}, {"gamma", "1"}}), HasSubstr("parameter gamma"));
    EXPECT_THAT(refusal_of("pr", {{"gamma", "1.4"}}), HasSubstr("cp and gamma"));
    EXPECT_THAT(refusal_of("pr", {{"R", "260"}}), HasSubstr("M and R"));
    PureFluid in_bar = oxygen();
    in_bar.pc = 50.43;
    EXPECT_THAT(refusal([&] { make_source(Equation::pr, in_bar); }), HasSubstr("parameter pc"));
}

TEST(Parameters, UnknownNamesGetSuggestions) {
    EXPECT_THAT(refusal_of("pr", {{"omgea", "0"}}),
                AllOf(HasSubstr("'omgea'"), HasSubstr("did you mean omega")));
    EXPECT_THAT(refusal_of("pr", {{"kappa1", "0.1"}}), HasSubstr("no parameter 'kappa1'"));
    EXPECT_THAT(refusal_of("coolprop", {}), HasSubstr("no parameter 'M'"));
    EXPECT_THAT(refusal_of("colprop", {}), HasSubstr("did you mean coolprop"));
    EXPECT_THAT(refusal([] { open_source("IF98::Water"); }), HasSubstr("did you mean IF97"));
}

TEST(Parameters, APolynomialHeatCapacityMayBeWrittenAsAList) {
    for (const char* cp : {"900,0.1,2e-4", "[900, +0.1, 2e-4]"}) {
        const auto gas = open_source("Mine", {"ideal", {{"M", "0.032"}, {"cp", cp}}});
        EXPECT_NEAR(at(*gas, 1, 500).cp(), 1000, 1e-10);
    }
}

TEST(Parameters, ATableReopensItsOwnSource) {
    PureFluid fluid = oxygen();
    fluid.M = 0.1 / 3;
    fluid.kappa1 = 0.01512;
    fluid.gamma = no_value;
    fluid.cp = {900, 1.0 / 7};
    const auto source = make_source(Equation::prsv, fluid);
    const Table table = Table::from_bytes(build(*source, small_request()).bytes());
    EXPECT_EQ(table.info().source, "prsv");
    const auto reopened = open_source(table.info());
    EXPECT_EQ(at(*reopened, 900, 120).h(), at(*source, 900, 120).h());
    EXPECT_TRUE(check(table, *reopened, {.states = 2000, .threads = 1}).met());
}

TEST(Parameters, ATableNeverLoadsALibrary) {
    for (const char* source : {"plugin", "CoolProp"}) {
        const Info table{
            .fluid = "CO2", .source = source, .source_parameters = {{"library", CLAUSIUS_PLUGIN}}};
        EXPECT_THAT(refusal([&] { open_source(table); }), HasSubstr("may not load code"));
    }
    EXPECT_THAT(refusal([] { open_source(Info{.fluid = "Argon", .source = "Berthelot"}); }),
                HasSubstr("pass that source yourself"));
}

}  // namespace
}  // namespace fluidtab::testing_sources
