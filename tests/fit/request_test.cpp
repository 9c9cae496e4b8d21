// Requests that cannot be met are refused with the cause, before the fit starts.
#include <atomic>

#include "support/matchers.hpp"
#include "support/tables.hpp"

namespace fluidtab::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string refusal(const BuildRequest& request) {
    std::atomic<int> calls = 0;
    VanDerWaals gas;
    gas.spoil_state = [&](SourceState& /*state*/) { ++calls; };
    std::string message = message_of<RequestError>([&] { build(gas, request); });
    EXPECT_LT(calls, 5000) << message;
    return message;
}

TEST(Request, BadRanges) {
    EXPECT_THAT(refusal({.p = Interval{2e6, 1e6}}),
                AllOf(HasSubstr("pressure"), HasSubstr("reversed")));
    EXPECT_THAT(refusal({.T = Interval{300, 300}}),
                AllOf(HasSubstr("temperature"), HasSubstr("empty")));
    EXPECT_THAT(refusal({.p = Interval{no_value, 1e6}}), HasSubstr("not finite"));
    EXPECT_THAT(refusal({.T = Interval{300, HUGE_VAL}}), HasSubstr("not finite"));
    EXPECT_THAT(refusal({.p = Interval{0, 1e6}}), HasSubstr("not possible for Test gas"));
    EXPECT_THAT(refusal({.p = Interval{1e6, 1e12}}), HasSubstr("not possible"));
    EXPECT_THAT(refusal({.T = Interval{20, 300}}), HasSubstr("within 150 to"));
}

TEST(Request, BadTolerances) {
    for (const double tolerance : {0.0, -1e-6, 1e-15, 0.5, no_value, HUGE_VAL}) {
        EXPECT_THAT(refusal({.tolerance = tolerance}), HasSubstr("tolerance")) << tolerance;
    }
}

TEST(Request, UnknownNames) {
    EXPECT_THAT(refusal({.method = "magic"}), AllOf(HasSubstr("'magic'"), HasSubstr("spline")));
    EXPECT_THAT(refusal({.options = {{"colour", "red"}}}), HasSubstr("'colour'"));
    EXPECT_THAT(refusal({.pairs = {{Property::p, Property::cp}}}), HasSubstr("'p,cp'"));
}

TEST(Request, BeyondTheStatedLimits) {
    EXPECT_THAT(refusal({.threads = max_threads + 1}), HasSubstr("limit is 1024"));
    const Table table = Table::open(version_1_file());
    for (const std::size_t states : {std::size_t{0}, max_check_states + 1}) {
        EXPECT_THROW(check(table, VanDerWaals(), {.states = states}), RequestError);
    }
}

TEST(Request, ASourceWithoutItsConstants) {
    VanDerWaals gas;
    gas.description.constants.pc = no_value;
    EXPECT_THAT(message_of<SourceError>([&] { build(gas, tiny_request()); }),
                HasSubstr("critical pressure"));
}

TEST(Request, TheDefaultRangeReachesBelowTheTriplePoint) {
    SourceInfo source = VanDerWaals().info();
    source.p_triple = 600;
    const Range range = default_range(source);
    EXPECT_LT(range.p.min, source.p_triple);
    EXPECT_GT(range.p.max, source.constants.pc);
    EXPECT_LE(range.p.max, source.p_max);
    EXPECT_EQ(range.T.min, source.T.min);
}

}  // namespace
}  // namespace fluidtab::test
