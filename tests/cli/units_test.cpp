#include "cli/units.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <random>

#include "base/text.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::cli {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// Factors that are not powers of ten are from NIST Special Publication 811, to its seven digits.
TEST(Units, ConvertToSi) {
    using enum Dimension;
    struct Case {
        const char* text;
        Dimension dimension;
        double si;
    };
    for (const Case& c : std::initializer_list<Case>{{"80bar", pressure, 8e6},
                                                     {" 7.5 MPa ", pressure, 7.5e6},
                                                     {"1psi", pressure, 6894.757},
                                                     {"1 Torr", pressure, 133.3224},
                                                     {"2barg", pressure, 301325},
                                                     {"1e5", pressure, 1e5},
                                                     {"-40°F", temperature, 233.15},
                                                     {"−40 ℃", temperature, 233.15},
                                                     {"+20degC", temperature, 293.15},
                                                     {"491.67R", temperature, 273.15},
                                                     {"1 lb/ft^3", density, 16.01846},
                                                     {"1 g/cm³", density, 1000},
                                                     {"1 ft3/lbm", specific_volume, 1 / 16.01846},
                                                     {"400kJ/kg", specific_energy, 4e5},
                                                     {"1 Btu/lb", specific_energy, 2326},
                                                     {"1 Btu/(lb °R)", specific_entropy, 4186.8},
                                                     {"25 µPa·s", viscosity, 25e-6},
                                                     {"30%", fraction, 0.3},
                                                     {"44.01 g/mol", molar_mass, 0.04401},
                                                     {"2 in", length, 0.0508},
                                                     {"3.6 t/h", mass_flow, 1}}) {
        EXPECT_NEAR(parse_quantity(c.text, c.dimension), c.si, 5e-7 * c.si) << c.text;
    }
}

TEST(Units, TakeEverySpelling) {
    for (const char* unit : {"kJ/(kg K)", "kJ/kg/K", "kJ/kgK", "kJ/kg-K", "kJ/(kg·K)", "kJ/kg.K",
                             "KJ/KG*K", "kJ kg-1 K-1", "kJ kg⁻¹ K⁻¹", "kJ/(kg °C)", "J/g/K"}) {
        EXPECT_EQ(find_unit(unit, Dimension::specific_entropy), Unit{1e3}) << unit;
    }
}

TEST(Units, LetterCaseCountsOnlyWhereItSeparatesUnits) {
    EXPECT_EQ(parse_quantity("1mpa", Dimension::pressure), 1e6);
    EXPECT_EQ(parse_quantity("1mPa", Dimension::pressure), 1e-3);
    EXPECT_EQ(parse_quantity("1MBAR", Dimension::pressure), 100);
}

TEST(Units, MolarOnesNeedTheMolarMass) {
    EXPECT_DOUBLE_EQ(parse_quantity("2 kJ/mol", Dimension::specific_energy, 0.04), 5e4);
    EXPECT_DOUBLE_EQ(parse_quantity("2 mol/L", Dimension::density, 0.04), 80);
    EXPECT_THROW(parse_quantity("2 kJ/mol", Dimension::specific_energy), RequestError);
}

TEST(Units, LeaveNoRoundOff) {
    EXPECT_EQ(parse_quantity("1.1bar", Dimension::pressure), 1.1e5);
    EXPECT_EQ(parse_quantity("-53.15degC", Dimension::temperature), 220);
}

TEST(Units, PlainNumbersReadBackExactly) {
    std::mt19937_64 random(1);
    for (int n = 0; n < 2000; ++n) {
        if (const auto number = std::bit_cast<double>(random()); std::isnormal(number)) {
            ASSERT_EQ(parse_quantity(exact_text(number), Dimension::pressure), number);
        }
    }
}

TEST(Units, ErrorsNameTheCause) {
    for (const auto& c : std::initializer_list<std::pair<const char*, const char*>>{
             {"80 K", "'K' is not a unit of pressure; use one of Pa"},
             {"bar", "not a number"},
             {"", "not a number"},
             {"--1", "not a number"},
             {"1,5bar", "has a comma"},
             {"nan", "not a finite"},
             {"1e999", "not a finite"},
             {"1e305 GPa", "not a finite"}}) {
        EXPECT_THAT([&] { parse_quantity(c.first, Dimension::pressure); },
                    ThrowsMessage<RequestError>(HasSubstr(c.second)));
    }
}

TEST(Units, Intervals) {
    const Interval range = parse_interval("-10degC:400K", Dimension::temperature);
    EXPECT_EQ(range.min, 263.15);
    EXPECT_EQ(range.max, 400);
    EXPECT_EQ(parse_interval("220:1000K", Dimension::temperature).min, 220);
    EXPECT_EQ(parse_interval("1:500bar", Dimension::pressure).min, 1e5);
    EXPECT_EQ(parse_interval("20:80C", Dimension::temperature).min, 293.15);
    EXPECT_THAT([] { parse_interval("1bar:500", Dimension::pressure); },
                ThrowsMessage<RequestError>(HasSubstr("unit at its low end only")));
    for (const char* text : {"1", "1:", ":1", "1:2:3", "1::2"}) {
        EXPECT_THROW(parse_interval(text, Dimension::pressure), RequestError) << text;
    }
}

}  // namespace
}  // namespace fluidtab::cli
