// Mixture tables that a release wrote must open for ever, and give what they gave then.
#include <gmock/gmock.h>

#include "fluidtab/build.hpp"
#include "fluidtab/mixture.hpp"
#include "mixture/ideal_mixture.hpp"

namespace fluidtab::test {
namespace {

void expect_recorded(const std::string& file, const std::array<double, 7>& recorded) {
    using enum Property;
    const Table table = Table::open(FLUIDTAB_SOURCE_DIR "/tests/data/" + file);
    const Pressure pressure{1e6};
    const Quality wet{0.3};
    IdealMixture::Fractions x{};
    IdealMixture::Fractions y{};
    ASSERT_EQ(phase_compositions(table, pressure, wet, x, y), Status::ok);
    const std::array found{table.get(rho, pressure, Temperature{220}),
                           table.get(cp, pressure, Temperature{380}),
                           table.get(T, pressure, wet),
                           table.get(mu_vapour, pressure, wet),
                           table.get(sigma, pressure, wet),
                           table.get({rho, p, h}, pressure, wet),
                           x[0]};
    for (std::size_t n = 0; n < found.size(); ++n) {
        EXPECT_NEAR(found[n], recorded[n], 1e-11 * recorded[n]) << "value " << n;
    }
    EXPECT_THAT(check(table, IdealMixture(), {.states = 100}).misses(), testing::IsEmpty());
}

TEST(SavedMixture, DefaultGridGivesTheRecordedValues) {
    expect_recorded("mixture_1.ftab",
                    {220.415537486354, 1434.4262295082, 281.669886521872, 2.02768004012763e-05,
                     0.0177715342744314, 5.16547954050262e-05, 0.151790886454468});
}

TEST(SavedMixture, StretchedGridGivesTheRecordedValues) {
    expect_recorded("mixture_stretched_1.ftab",
                    {220.415537026436, 1434.4262295082, 281.669281578793, 2.02767952168789e-05,
                     0.0177718866113205, 5.16595196081412e-05, 0.151796068320682});
}

}  // namespace
}  // namespace fluidtab::test
