// The output `verified` and the option `strict`.
#include "fluidtab/fluidtab.h"
#include "support/matchers.hpp"
#include "support/reference_states.hpp"
#include "support/table_bytes.hpp"
#include "support/tables.hpp"

namespace fluidtab::test {
namespace {

using enum Property;

constexpr Options strict{.strict = true};

// Its cv jumps along one isotherm, which no spline can follow.
VanDerWaals gas_with_a_jump() {
    VanDerWaals gas;
    gas.spoil_state = [](SourceState& state) { state.cv *= state.T > 420 ? 1.2 : 1; };
    return gas;
}

const Table& table_with_a_jump() {
    static const Table table = build(gas_with_a_jump(), tiny_request());
    return table;
}

double verified_for(const Table& table, Output output, Value first, Value second) {
    std::array<double, 2> values{};
    const std::array columns{Column{output, values.data()}, Column{verified, &values[1]}};
    table.eval(1, {first.property, &first.value}, {second.property, &second.value}, columns);
    return values[1];
}

TEST(Verified, NoStateThatCountsAsVerifiedMissesItsLimit) {
    const Table& table = table_with_a_jump();
    const ReferenceStates source(gas_with_a_jump());
    Random random(8);
    std::size_t missed = 0;
    std::size_t counted = 0;
    for (const State& truth : source.draw(table.info(), 3000, random)) {
        const double error =
            std::abs(table.get(cv, input(truth, p), input(truth, T)) / truth.cv - 1);
        const bool counts = verified_for(table, cv, input(truth, p), input(truth, T)) == 1;
        missed += error > 100 * table.info().tolerance ? 1 : 0;
        counted += counts ? 1 : 0;
        ASSERT_TRUE(!counts || error <= 100 * table.info().tolerance) << place(truth);
    }
    EXPECT_GT(missed, 5U);
    EXPECT_GT(counted, 1500U);
}

TEST(Verified, DependsOnTheOutputsAndIsAStatusOnlyIfStrict) {
    const Table& table = table_with_a_jump();
    const Pressure pressure{1.5e6};
    const Temperature jump{420.001};
    EXPECT_EQ(verified_for(table, cv, pressure, jump), 0);
    EXPECT_EQ(verified_for(table, mu, pressure, jump), 1);
    EXPECT_EQ(table.get(verified, pressure, jump), 0);
    EXPECT_EQ(table.get(verified, pressure, Temperature{448}), 1);
    EXPECT_EQ(table.get(verified, pressure, Temperature{500}, {Outside::clamp}), 0);

    EXPECT_EQ(table.at(pressure, jump).status, Status::ok);
    EXPECT_EQ(table.at(pressure, jump, strict).status, Status::unverified);
    EXPECT_EQ(table.at(pressure, jump, strict).cv, table.at(pressure, jump).cv);
    EXPECT_EQ(table.at(pressure, jump, PropertySet{rho}, strict).status, Status::ok);

    std::vector<double> temperatures(600, 448);
    temperatures[555] = jump.value;
    std::vector<double> values(temperatures.size());
    std::vector<Status> statuses(temperatures.size());
    const Column column{cv, values.data()};
    EXPECT_EQ(table.eval(600, {p, &pressure.value, 0}, {T, temperatures.data()}, {&column, 1},
                         statuses.data(), strict),
              1U);
    EXPECT_EQ(statuses[555], Status::unverified);

    fluidtab_table* handle = fluidtab_from_bytes(table.bytes().data(), table.bytes().size());
    EXPECT_EQ(
        fluidtab_at(handle, FLUIDTAB_P, 1.5e6, FLUIDTAB_T, jump.value, FLUIDTAB_STRICT).status,
        FLUIDTAB_UNVERIFIED);
    fluidtab_close(handle);
}

TEST(Verified, IsZeroWhereThereIsNoLimit) {
    const Table& table = small_table();
    const FluidConstants& fluid = table.info().constants;
    const State critical = table.at(Pressure{1.01 * fluid.pc}, Temperature{1.001 * fluid.Tc});
    EXPECT_EQ(verified_for(table, rho, input(critical, p), input(critical, h)), 1);
    EXPECT_EQ(verified_for(table, cp, input(critical, p), input(critical, h)), 0);
    EXPECT_EQ(table.flow(Density{critical.rho}, InternalEnergy{critical.u}, strict).status,
              Status::unverified);
    EXPECT_EQ(verified_for(table, cp, Temperature{270}, Quality{0.5}), 1);
    EXPECT_EQ(
        verified_for(table, Output(rho, p, h).derivative(h, p), Pressure{3e6}, Temperature{400}),
        0);
}

TEST(Verified, AFileThatDoesNotSayWhereItMissesCountsNowhereForThatOutput) {
    TableBytes file(table_with_a_jump().bytes());
    const std::string_view section = "unverified";
    const auto wanted = std::as_bytes(std::span(section));
    const auto name =
        std::search(file.bytes.begin(), file.bytes.end(), wanted.begin(), wanted.end());
    *name = std::byte{'U'};
    const Table older = Table::from_bytes(file.sealed());
    EXPECT_EQ(verified_for(older, cv, Pressure{1.5e6}, Temperature{448}), 0);
    EXPECT_EQ(verified_for(older, mu, Pressure{1.5e6}, Temperature{448}), 1);
}

TEST(Verified, ACheckSaysIfAMissCountsAsVerified) {
    const auto surprise = testing::Contains(testing::HasSubstr("counts states as verified"));
    EXPECT_THAT(check(table_with_a_jump(), gas_with_a_jump(), {.states = 2000}).notes,
                testing::Not(surprise));
    EXPECT_THAT(check(table_with_a_jump(), VanDerWaals(), {.states = 2000}).notes, surprise);
}

}  // namespace
}  // namespace fluidtab::test
