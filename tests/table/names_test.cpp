#include "fluidtab/error.hpp"
#include "support/matchers.hpp"

namespace fluidtab::test {
namespace {

TEST(Names, ReadBackAsWritten) {
    for (std::size_t n = 0; n < property_count; ++n) {
        const auto property = static_cast<Property>(n);
        EXPECT_EQ(parse_output(name(property)), Output(property));
        EXPECT_FALSE(description(property).empty());
    }
    const Output slope{Property::rho, Property::p, Property::h};
    EXPECT_EQ(name(slope), "drho/dp|h");
    EXPECT_EQ(unit(slope), "(kg/m3)/Pa");
    EXPECT_EQ(parse_output(" drho/dp|h "), slope);
    const Output second = slope.derivative(Property::h, Property::p);
    EXPECT_EQ(name(second), "d(drho/dp|h)/dh|p");
    EXPECT_EQ(unit(second), "((kg/m3)/Pa)/(J/kg)");
    EXPECT_EQ(parse_output("d(drho/dp|h)/dh|p"), second);
    EXPECT_NE(second, slope);
    EXPECT_EQ(parse_pair("rho, u"), (Pair{Property::rho, Property::u}));
}

TEST(Names, MistakesAreExplained) {
    for (const auto& [text, cause] : {std::pair{"density", "the names are p T rho"},
                                      {"", "unknown property"},
                                      {"drho/dp", "held constant"},
                                      {"dT/dp|p", "varies what it holds"},
                                      {"dT/drho|v", "varies what it holds"},
                                      {"d(drho/dp|h)/dh", "held constant"},
                                      {"d(drho/dp|h)/dv|rho", "varies what it holds"},
                                      {"d(dcp/dp|h)/dh|p", "among p, T"},
                                      {"d(d(dT/dp|h)/dp|h)/dp|h", "first and second"},
                                      {"dGamma/dp|h", "no derivatives"}}) {
        const std::string_view typed = text;
        EXPECT_THAT(message_of<RequestError>([&] { parse_output(typed); }),
                    testing::HasSubstr(cause));
    }
    EXPECT_THROW(parse_pair("ph"), RequestError);
}

TEST(Names, EveryStatusHasItsOwn) {
    const std::vector<std::string_view> expected{
        "ok",      "outside_range", "invalid_input", "unsupported_pair", "missing_property",
        "clamped", "extrapolated",  "not_covered",   "unverified"};
    for (std::size_t n = 0; n < expected.size(); ++n) {
        EXPECT_EQ(name(static_cast<Status>(n)), expected[n]);
    }
}

}  // namespace
}  // namespace fluidtab::test
