// What every table of an entropy potential must keep, against states straight from the source.
#include <cstdlib>

#include "entropy/subjects.hpp"
#include "support/exercise.hpp"
#include "support/table_bytes.hpp"

namespace fluidtab::test {
namespace {

using enum Property;
using testing::HasSubstr;

class EntropyTable : public testing::TestWithParam<std::string> {
protected:
    void expect_accurate(const Table& subject) const {
        for (const State& truth : states) {
            const State found = subject.at(Density{truth.rho}, InternalEnergy{truth.u});
            ASSERT_EQ(found.status, Status::ok) << place(truth);
            for (const Property of : {p, T, h, s, c, cp, cv}) {
                const double limit = info.tolerance * (of == c || of == cp || of == cv ? 100 : 1);
                ASSERT_NEAR(found[of], truth[of], limit * scale(truth, of, info.constants))
                    << name(of) << " at " << place(truth);
            }
        }
    }

    const Table& table = table_of_kind(GetParam());
    const Info& info = table.info();
    const std::vector<State> states = single_phase_states(info, 100);
    Random random{4};
};

TEST_P(EntropyTable, MeetsItsToleranceAndIsStable) {
    EXPECT_THAT(info.accuracy.misses(), testing::IsEmpty());
    EXPECT_THAT(detail_of(table, "stability"), testing::StartsWith("holds"));
    expect_accurate(table);
}

TEST_P(EntropyTable, RoundTripsCloseByEveryPair) {
    for (const State& truth : states) {
        const State own = table.at(Density{truth.rho}, InternalEnergy{truth.u});
        for (const Pair pair : table.pairs()) {
            // Two networks disagree where they meet, so both may have a state with these values.
            if (pair.second != Q && std::abs(truth.rho - 50) > 1) {
                const State back = table.at(input(own, pair.first), input(own, pair.second));
                ASSERT_NEAR(back.rho, own.rho, 1e-9 * own.rho) << name(pair) << place(truth);
                ASSERT_NEAR(back.T, own.T, 1e-9 * own.T) << name(pair) << place(truth);
            }
        }
    }
}

TEST_P(EntropyTable, DerivativesAreThoseOfItsValues) {
    for (const State& truth : states) {
        const auto at = [&](Output output, double by_rho, double by_u) {
            return table.get(output, Density{truth.rho + by_rho}, InternalEnergy{truth.u + by_u});
        };
        for (const Property of : {p, T, s, c, cp}) {
            const double by_rho = (at(of, 1e-3, 0) - at(of, -1e-3, 0)) / 2e-3;
            const double by_u = (at(of, 0, 0.5) - at(of, 0, -0.5));
            const double size = scale(truth, of, info.constants);
            ASSERT_NEAR(at({of, rho, u}, 0, 0), by_rho, 1e-5 * (std::abs(by_rho) + size / 100));
            ASSERT_NEAR(at({of, u, rho}, 0, 0), by_u, 1e-5 * (std::abs(by_u) + size / 1e5));
        }
    }
}

TEST_P(EntropyTable, BatchesAgreeWithSingleStates) {
    constexpr std::size_t count = 203;
    const std::array<Output, 7> outputs{p, T, s, c, cp, Output{p, rho, u}, Output{T, u, rho}};
    std::vector<double> densities;
    std::vector<double> energies;
    for (std::size_t n = 0; n < count; ++n) {
        const State& state = states[n % states.size()];
        densities.push_back(n == 70 ? no_value : state.rho * random.uniform(0.7, 1.3));
        energies.push_back(state.u + random.uniform(-3e4, 3e4));
    }
    for (const Output output : outputs) {
        std::array<double, count> values{};
        std::array<Status, count> statuses{};
        const Column column{output, values.data()};
        const std::size_t flagged = table.eval(count, {rho, densities.data()}, {u, energies.data()},
                                               {&column, 1}, statuses.data());
        ASSERT_THAT(flagged, testing::AllOf(testing::Gt(10U), testing::Lt(count - 50)));
        for (std::size_t n = 0; n < count; ++n) {
            Status status{};
            const double single =
                table.get(output, Density{densities[n]}, InternalEnergy{energies[n]}, {}, &status);
            ASSERT_EQ(statuses[n], status);
            ASSERT_THAT(values[n],
                        testing::NanSensitiveDoubleNear(
                            single, status == Status::ok ? 1e-10 * std::abs(single) : 0));
        }
    }
}

TEST_P(EntropyTable, StatesOutsideAreRefusedOrClamped) {
    const State hot = ReferenceStates(VanDerWaals()).at_pressure(4e6, 1.2 * info.T.max);
    EXPECT_EQ(table.at(Density{hot.rho}, InternalEnergy{hot.u}).status, Status::outside_range);
    const State edge = table.at(Pressure{hot.p}, Enthalpy{hot.h}, {Outside::clamp});
    EXPECT_EQ(edge.status, Status::clamped);
    EXPECT_NEAR(edge.T, info.T.max, 1e-6);
}

TEST_P(EntropyTable, TheSavedFileStillOpens) {
    const std::string path = FLUIDTAB_SOURCE_DIR "/tests/data/" + GetParam() + "_1.ftab";
    // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread runs.
    if (std::getenv("FLUIDTAB_WRITE_TEST_DATA") != nullptr && !std::filesystem::exists(path)) {
        table.save(path);
    }
    expect_accurate(Table::open(path));
}

// The sanitizers watch this one.
TEST_P(EntropyTable, DamagedArraysAreRefusedOrHarmless) {
    constexpr std::array junk{no_value, HUGE_VAL, -1e300, 0.0, 5e-324, 1e9};
    const TableBytes sound(table.bytes());
    std::size_t opened = 0;
    std::size_t refused = 0;
    for (const TableBytes::Section& section : sound.sections()) {
        if (section.name == "info" || section.name.starts_with("saturation")) {
            continue;
        }
        TableBytes cut = sound;
        cut.write<std::uint64_t>(section.offset_at + 8, section.size - 8);
        EXPECT_THAT(message_of<FileError>([&] { Table::from_bytes(cut.sealed()); }),
                    HasSubstr("malformed"))
            << section.name;
        for (const double number : junk) {
            TableBytes file = sound;
            file.write(section.offset + 8 * random.below(section.size / 8), number);
            try {
                ASSERT_EQ(exercise(Table::from_bytes(file.sealed()), random), 0U) << section.name;
                ++opened;
            } catch (const FileError&) {
                ++refused;
            }
        }
    }
    EXPECT_GT(opened, 10U);
    EXPECT_GT(refused, 3U);
}

INSTANTIATE_TEST_SUITE_P(Kinds, EntropyTable, testing::Values("entropy", "mlp", "mlp_paper"),
                         [](const auto& own) { return own.param; });

// The largest relative residual of four Maxwell relations and of T ds = du + p dv.
double maxwell_residual(const Table& table) {
    double worst = 0;
    for (const State& state : single_phase_states(table.info(), 60)) {
        const auto get = [&](Output output) {
            return table.get(output, Density{state.rho}, InternalEnergy{state.u});
        };
        for (const double ratio :
             {get({s, v, T}) / get({p, T, v}), -get({s, p, T}) / get({v, T, p}),
              -get({T, v, s}) / get({p, s, v}), get({T, p, s}) / get({v, s, p}),
              get({u, s, v}) / get(T), -get({u, v, s}) / get(p), get({p, rho, s}) / get(c) / get(c),
              get({h, T, p}) / get(cp)}) {
            worst = std::abs(ratio - 1) <= worst ? worst : std::abs(ratio - 1);
        }
    }
    return worst;
}

TEST(Consistency, MaxwellsRelationsHoldToRoundOffUnlessEachDerivativeIsFittedAlone) {
    EXPECT_LT(maxwell_residual(table_of_kind("entropy")), 1e-11);
    EXPECT_LT(maxwell_residual(table_of_kind("mlp")), 1e-11);
    EXPECT_GT(maxwell_residual(table_of_kind("mlp_paper")), 1e-6);
}

}  // namespace
}  // namespace fluidtab::test
