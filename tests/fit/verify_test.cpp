// The verifier fails on a wrong table, and the builder reports a faulty source.
#include <algorithm>
#include <bit>

#include "support/matchers.hpp"
#include "support/random.hpp"
#include "support/table_bytes.hpp"
#include "support/tables.hpp"

namespace fluidtab::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

const CheckRequest quick_check{.states = 2000, .threads = 1};

const Table& tiny_table() {
    static const Table table = build(VanDerWaals(), tiny_request());
    return table;
}

const Measurement& worst_of(const Accuracy& accuracy, const std::string& quantity) {
    for (const Measurement& worst : accuracy.worst) {
        if (worst.pair == "p,h" && worst.quantity == quantity && !worst.critical_box) {
            return worst;
        }
    }
    throw std::out_of_range(quantity + " was not measured");
}

TEST(Verifier, PassesARightTableOnFreshStates) {
    const Accuracy first = check(tiny_table(), VanDerWaals(), quick_check);
    const Accuracy second = check(tiny_table(), VanDerWaals(), {.states = 2000, .seed = 2});
    EXPECT_TRUE(first.met());
    EXPECT_EQ(first.states, 2000U);
    EXPECT_GT(worst_of(first, "rho").error, 0);
    EXPECT_NE(worst_of(first, "k").error, worst_of(second, "k").error);
    EXPECT_FALSE(Accuracy().met());
}

// Each quantity in turn is off by twice its limit, which also pins the limits down.
TEST(Verifier, MeasuresAnErrorInEachQuantity) {
    const double tol = tiny_table().info().tolerance;
    const auto expect_miss = [](const VanDerWaals& gas, const std::string& quantity, double limit) {
        const Accuracy accuracy = check(tiny_table(), gas, quick_check);
        EXPECT_FALSE(accuracy.met());
        EXPECT_THAT(accuracy.misses(), Contains(StartsWith(quantity + " from (p,h) is off")));
        EXPECT_DOUBLE_EQ(worst_of(accuracy, quantity).limit, limit);
        EXPECT_NEAR(worst_of(accuracy, quantity).error, 2 * limit, limit);
    };
    VanDerWaals gas;
    gas.spoil_state = [&](SourceState& state) { state.s *= 1 + 2 * tol; };
    expect_miss(gas, "s", tol);
    gas.spoil_state = [&](SourceState& state) { state.cv *= 1 + 200 * tol; };
    expect_miss(gas, "cv", 100 * tol);
    gas.spoil_state = [&](SourceState& state) { state.u += 2 * tol * state.cp() * state.T; };
    expect_miss(gas, "T", tol);
    gas.spoil_state = nullptr;
    gas.spoil_transport = [&](Transport& transport) { transport.mu *= 1 + 2000 * tol; };
    expect_miss(gas, "mu", 1000 * tol);
}

TEST(Verifier, FindsAnErrorConfinedToACorner) {
    const Info& info = tiny_table().info();
    VanDerWaals gas;
    gas.spoil_state = [&](SourceState& state) {
        state.s += state.T > info.T.max * (1 - 1e-4) && state.p < info.p.min * (1 + 1e-4) ? 1 : 0;
    };
    const Accuracy accuracy = check(tiny_table(), gas, quick_check);
    EXPECT_TRUE(worst_of(accuracy, "s").missed());
    EXPECT_NEAR(worst_of(accuracy, "s").T, info.T.max, 0.1);
}

TEST(Verifier, FindsDamageInEachPartOfATable) {
    const TableBytes good(small_table().bytes());
    const std::size_t honest = check(small_table(), VanDerWaals(), quick_check).misses().size();
    for (const char* name : {"p,h.main", "rho,u.main", "p,h.heat", "saturation.curves"}) {
        for (const double factor : {1.03, no_value}) {
            TableBytes file = good;
            const TableBytes::Section section = file.section(name);
            const std::size_t count = section.size / sizeof(double);
            for (std::size_t n = count * 4 / 10; n < count * 6 / 10; ++n) {
                const std::size_t at = section.offset + n * sizeof(double);
                file.write(at, file.read<double>(at) * factor);
            }
            const Table wrong = Table::from_bytes(file.sealed());
            EXPECT_GT(check(wrong, VanDerWaals(), quick_check).misses().size(), honest) << name;
        }
    }
}

// A ripple in T makes the table's own slopes steep, and must not buy it a wider limit.
TEST(Verifier, TakesConditioningFromTheSource) {
    TableBytes file(tiny_table().bytes());
    const TableBytes::Section section = file.section("p,h.main");
    for (std::size_t node = 0; node < section.size / (4 * sizeof(double)); ++node) {
        const std::size_t at = section.offset + (4 * node + 1) * sizeof(double);
        file.write(at, file.read<double>(at) * (node % 2 == 0 ? 1.2 : 0.8));
    }
    const auto limit_of = [](const Table& table) {
        for (const Measurement& m : check(table, VanDerWaals(), quick_check).worst) {
            if (m.pair == "p,T" && m.quantity == "rho") {
                return m.limit;
            }
        }
        return no_value;
    };
    // For this gas, d ln rho/d ln p and -d ln rho/d ln T are both within a tenth of 1.
    const double tol = tiny_table().info().tolerance;
    EXPECT_NEAR(limit_of(Table::from_bytes(file.sealed())), 3 * tol, 0.3 * tol);
}

TEST(Verifier, CountsAHoleAsAMissAndStatesWhatIsLeftOutOnPurpose) {
    const Table sound = Table::open(FLUIDTAB_SOURCE_DIR "/tests/data/entropy_1.ftab");
    const Accuracy honest = check(sound, VanDerWaals(), quick_check);
    EXPECT_THAT(honest.misses(), IsEmpty());
    EXPECT_THAT(honest.notes,
                Contains(testing::ContainsRegex("covers 8[0-9.]+ % .* two-phase states")));

    // Too much entropy in some nodes makes the fluid unstable there, which look-ups do not cover.
    TableBytes file(sound.bytes());
    const TableBytes::Section section = file.section("spline.s");
    for (std::size_t at = section.offset + section.size / 64 * 32;
         at < section.offset + section.size * 3 / 4; at += 2 * sizeof(double)) {
        file.write(at, file.read<double>(at) + 1e3);
    }
    const Accuracy holed = check(Table::from_bytes(file.sealed()), VanDerWaals(), quick_check);
    EXPECT_THAT(holed.misses(), Contains(StartsWith("(rho,u) has no answer")));
}

TEST(Verifier, GroupsTheMissesOfOneQuantity) {
    VanDerWaals gas;
    gas.spoil_transport = [](Transport& transport) { transport.mu *= 1.5; };
    const Accuracy accuracy = check(tiny_table(), gas, quick_check);
    const std::string more = std::to_string(accuracy.misses().size() - 1);
    EXPECT_GE(accuracy.misses().size(), 6U);
    EXPECT_THAT(accuracy.grouped_misses(),
                testing::ElementsAre(
                    testing::AllOf(StartsWith("mu from"), HasSubstr("and " + more + " more"))));
}

TEST(Builder, ReportsAJumpInTheSourceWhereItIs) {
    VanDerWaals gas;
    gas.spoil_state = [](SourceState& state) { state.s += state.p > 1.4e6 ? 1 : 0; };
    const Accuracy accuracy = build(gas, tiny_request()).info().accuracy;
    EXPECT_THAT(accuracy.misses(), Contains(StartsWith("s from (p,h) is off")));
    EXPECT_NEAR(worst_of(accuracy, "s").p, 1.4e6, 5e4);
}

TEST(Builder, WorksAroundASourceThatSometimesFails) {
    VanDerWaals gas;
    gas.spoil_state = [](SourceState& state) {
        const std::uint64_t dice =
            Random(std::bit_cast<std::uint64_t>(state.rho * state.T)).below(1000);
        if (dice == 0) {
            throw std::runtime_error("no convergence");
        }
        state.s = dice == 1 ? no_value : state.s;
    };
    const Table table = build(gas, tiny_request());
    EXPECT_THAT(check(table, VanDerWaals(), quick_check).misses(), IsEmpty());
}

TEST(Builder, NamesWhereASourceFailsOnMuchOfTheRange) {
    VanDerWaals gas;
    gas.spoil_state = [](SourceState& state) {
        if (state.T > 420) {
            throw std::runtime_error("too hot for me");
        }
    };
    EXPECT_THAT(message_of<SourceError>([&] { build(gas, tiny_request()); }),
                testing::AllOf(HasSubstr("too hot for me"), HasSubstr("T = 4")));
}

}  // namespace
}  // namespace fluidtab::test
