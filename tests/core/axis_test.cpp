#include "base/spline_axis.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <limits>

#include "core/de_boor.hpp"

namespace fluidtab::test {
namespace {

using spline::Axis;
using Breaks = std::vector<double>;

std::vector<Breaks> awkward_axes() {
    Random random(1);
    Breaks geometric;
    Breaks crowded;  // as around a critical point: many breaks in one bucket
    for (int n = -40; n <= 40; ++n) {
        geometric.push_back(1e4 * std::pow(1.3, n));
        crowded.push_back(7e6 + n * std::pow(1.9, std::abs(n)) * 1e-6);
    }
    return {{0, 1},
            {-3, -2, -1e-300, 0, 1e-300, 5},
            {1, std::nextafter(1.0, 2.0), 2},
            {-1e149, 0, 1e149},
            {5e-324, 1e-310, 1},
            geometric,
            crowded,
            uneven_breaks(random, 100, -4e5, 1e3),
            uneven_breaks(random, 50, 1e9, 1e-3),
            uneven_breaks(random, spline::max_intervals, 1, 1)};
}

TEST(Axis, FindsTheIntervalThatBruteForceDoes) {
    Random random(2);
    for (const Breaks& breaks : awkward_axes()) {
        ASSERT_TRUE(Axis::valid(breaks));
        const Axis axis(breaks);
        Breaks probes{-1e300, 1e300, -HUGE_VAL, HUGE_VAL, 0.0, -0.0};
        for (int n = 0; n < 300; ++n) {
            const double at = breaks[random.below(breaks.size())];
            probes.insert(probes.end(),
                          {at, std::nextafter(at, -HUGE_VAL), std::nextafter(at, HUGE_VAL),
                           random.uniform(breaks.front(), breaks.back())});
        }
        for (const double x : probes) {
            const double* last = &breaks.back();
            std::size_t expected = 0;
            for (const double* end = &breaks[1]; end != last && x >= *end; ++end) {
                ++expected;
            }
            const core::Coordinate<double> found = axis.locate(x);
            ASSERT_EQ(found.interval, expected) << x << " on an axis from " << breaks.front();
            ASSERT_EQ(found.offset, x - breaks[expected]);
        }
    }
}

TEST(Axis, GivesAValidIntervalForAnyBits) {
    Random random(3);
    for (const Breaks& breaks : awkward_axes()) {
        const Axis axis(breaks);
        for (int n = 0; n < 2000; ++n) {
            const std::uint64_t not_a_number = n % 2 == 0 ? 0x7FF0000000000000 : 0;
            const auto x = std::bit_cast<double>(random.bits() | not_a_number);
            ASSERT_LT(axis.locate(x).interval, axis.intervals());
        }
    }
}

TEST(Axis, RefusesBreaksThatDoNotRise) {
    Random random(4);
    const double nan = std::numeric_limits<double>::quiet_NaN();
    for (const Breaks& breaks : {Breaks{}, Breaks{1}, Breaks{1, 1}, Breaks{0, 2, 1},
                                 Breaks{0, nan, 1}, Breaks{0, HUGE_VAL}, Breaks{-1e308, 1e308},
                                 uneven_breaks(random, spline::max_intervals + 1, 0, 1)}) {
        EXPECT_FALSE(Axis::valid(breaks)) << breaks.size() << " breaks";
    }
}

}  // namespace
}  // namespace fluidtab::test
