#include "base/spline_basis.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "base/spline_axis.hpp"
#include "core/de_boor.hpp"

namespace fluidtab::test {
namespace {

class Basis : public testing::Test {
protected:
    static constexpr std::size_t intervals = 12;
    static constexpr std::size_t nodes = spline::node_count(intervals);

    double draw() { return random.uniform(breaks.front(), breaks.back()); }

    Random random{5};
    std::vector<double> breaks = uneven_breaks(random, intervals, -3, 1);
};

TEST_F(Basis, EqualsDeBoorOnEachUnitCoefficient) {
    const std::vector<double> matrices = spline::basis_matrices(breaks);
    for (int trial = 0; trial < 100; ++trial) {
        const double x = draw();
        const core::Coordinate<double> place = spline::Axis(breaks).locate(x);
        const auto values = spline::basis_values(matrices, place.interval, place.offset);
        for (std::size_t n = 0; n < spline::order; ++n) {
            Numbers unit(nodes);
            unit[place.interval + n] = 1;
            ASSERT_NEAR(values[n], static_cast<double>(de_boor(breaks, unit, x)), 1e-13);
        }
    }
}

TEST_F(Basis, NodePositionsReproduceAStraightLine) {
    Numbers line(nodes);
    for (std::size_t n = 0; n < nodes; ++n) {
        line[n] = spline::node_position(breaks, n);
    }
    for (int trial = 0; trial < 100; ++trial) {
        const double x = draw();
        ASSERT_NEAR(static_cast<double>(de_boor(breaks, line, x)), x, 1e-13);
    }
}

}  // namespace
}  // namespace fluidtab::test
