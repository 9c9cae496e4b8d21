#include "fluidtab/core/roots.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace fluidtab::test {
namespace {

using core::find_root;
using core::Residual;

TEST(Root, ConvergesWhereNewtonAloneDiverges) {
    const auto flat_tails = [](double x) {
        return Residual{std::atan(x - 2), 1 / (1 + (x - 2) * (x - 2))};
    };
    for (const double start : {-100.0, -3.0, 2.5, 100.0, std::nan("")}) {
        EXPECT_NEAR(find_root(flat_tails, -100, 100, start, 1e-15), 2, 1e-14);
    }
}

TEST(Root, EndsAtAJumpAfterALastCallThere) {
    int calls = 0;
    double last = 0;
    const auto step = [&](double x) {
        ++calls;
        last = x;
        return Residual{x < 0.3 ? -HUGE_VAL : HUGE_VAL, std::nan("")};
    };
    const double root = find_root(step, 0, 1, 0.9, 1e-15);
    EXPECT_NEAR(root, 0.3, 1e-15);
    EXPECT_EQ(root, last);
    EXPECT_LE(calls, core::max_root_steps);
}

TEST(Root, EndsAtTheNearerEndIfThereIsNone) {
    EXPECT_EQ(find_root([](double x) { return Residual{x - 5, 1}; }, 0, 1, 0.5, 1e-15), 1);
    EXPECT_EQ(find_root([](double x) { return Residual{x + 5, 1}; }, 0, 1, 0.5, 1e-15), 0);
}

TEST(Root, ARootBeyondAnEndTakesTwoCalls) {
    for (const double root : {-3.0, 5.0}) {
        int calls = 0;
        const auto line = [&](double x) {
            ++calls;
            return core::Residual{x - root, 1};
        };
        EXPECT_EQ(core::find_root(line, 0, 1, 0.5, 1e-14), root < 0 ? 0 : 1);
        EXPECT_EQ(calls, 2);
    }
}

}  // namespace
}  // namespace fluidtab::test
