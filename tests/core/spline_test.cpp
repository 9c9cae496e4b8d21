// The sums of the core, for one state and for lanes, against de Boor's algorithm.
#include <gtest/gtest.h>
#include <optional>

#include "base/spline_axis.hpp"
#include "core/de_boor.hpp"

namespace fluidtab::test {
namespace {

using Lanes = core::Pack<2 * FLUIDTAB_VECTOR_WIDTH>;

// Random coefficients on uneven knots.
template <int Axes, int Channels>
class RandomSpline {
public:
    RandomSpline() {
        std::size_t nodes = 1;
        for (int n = 0; n < Axes; ++n) {
            breaks_[n] = uneven_breaks(random_, 3 + 2 * n, n == 0 ? 1e5 : -2, n == 0 ? 1e6 : 0.3);
            rows_[n] = spline::basis_matrices(breaks_[n]);
            const spline::CompactBasis& compact = bases_[n].emplace(rows_[n]);
            grid.axis[n] = axes_[n].emplace(breaks_[n]);
            grid.basis[n] = {spline::array_of(rows_[n]), spline::array_of(compact.middle),
                             spline::array_of(compact.outer)};
            nodes *= spline::node_count(breaks_[n].size() - 1);
        }
        coefficients.resize(nodes * Channels);
        std::ranges::generate(coefficients, [&] { return random_.uniform(-1, 1); });
    }

    // A quarter of the points lie on knots, the ends included.
    template <class Real>
    core::CellCoordinates<Real, Axes> draw(std::array<Real, Axes>& point) {
        core::CellCoordinates<Real, Axes> cell;
        for (int axis = 0; axis < Axes; ++axis) {
            const std::vector<double>& breaks = breaks_[axis];
            point[axis] = core::gather<Real>([&](int /*lane*/) {
                return random_.below(4) == 0 ? breaks[random_.below(breaks.size())]
                                             : random_.uniform(breaks.front(), breaks.back());
            });
            locate(grid.axis[axis], point[axis], cell.along[axis]);
        }
        return cell;
    }

    // With the slope by the axis `by`, unless that is -1.
    template <class Real>
    double expected(int channel, const std::array<Real, Axes>& point, int lane, int by) const {
        Numbers values;
        for (std::size_t n = channel; n < coefficients.size(); n += Channels) {
            values.push_back(coefficients[n]);
        }
        for (int axis = Axes - 1; axis >= 0; --axis) {
            const auto nodes =
                static_cast<std::ptrdiff_t>(spline::node_count(breaks_[axis].size() - 1));
            Numbers collapsed;
            for (auto row = values.begin(); row != values.end(); row += nodes) {
                collapsed.push_back(de_boor(breaks_[axis], {row, row + nodes},
                                            core::lane(point[axis], lane), by == axis));
            }
            values = collapsed;
        }
        return static_cast<double>(values.front());
    }

    core::Grid<Axes> grid;
    std::vector<double> coefficients;

private:
    Random random_{6};
    std::array<std::vector<double>, Axes> breaks_;
    std::array<std::vector<double>, Axes> rows_;
    std::array<std::optional<spline::Axis>, Axes> axes_;
    std::array<std::optional<spline::CompactBasis>, Axes> bases_;
};

template <int Axes, int Channels, class Real>
void expect_de_boor() {
    RandomSpline<Axes, Channels> spline;
    for (int trial = 0; trial < 32 / core::lane_count<Real>; ++trial) {
        std::array<Real, Axes> point{};
        const auto cell = spline.draw(point);
        const core::Weights<1, Real, Axes> weights(spline.grid, cell);
        const auto coefficients = spline::array_of(spline.coefficients);
        const auto values = core::evaluate<0, Channels>(spline.grid, coefficients, cell, weights);
        const auto slopes = core::evaluate<1, Channels>(spline.grid, coefficients, cell, weights);
        for (int n = 0; n < core::lane_count<Real> * Channels; ++n) {
            const int lane = n / Channels;
            const int channel = n % Channels;
            const auto found = slopes.template channel<core::Dual<Real>>(channel);
            const double value = spline.expected(channel, point, lane, -1);
            ASSERT_NEAR(core::lane(values.all[channel], lane), value, 1e-12);
            ASSERT_NEAR(core::lane(found.value, lane), value, 1e-12);
            for (const int axis : {Axes - 2, Axes - 1}) {
                ASSERT_NEAR(core::lane(axis == Axes - 2 ? found.dx : found.dy, lane),
                            spline.expected(channel, point, lane, axis),
                            1e-12 / core::lane(cell.along[axis].width, lane));
            }
        }
    }
}

TEST(Sums, FourChannelsOnTwoAxes) {
    expect_de_boor<2, 4, double>();
    expect_de_boor<2, 4, Lanes>();
}

TEST(Sums, TwoChannelsOnTwoAxes) {
    expect_de_boor<2, 2, double>();
    expect_de_boor<2, 2, Lanes>();
}

TEST(Sums, ThreeAxes) {
    expect_de_boor<3, 4, double>();
    expect_de_boor<3, 2, Lanes>();
}

TEST(Sums, ACellsPolynomialsFollowTheSurfaceAlongEitherAxis) {
    RandomSpline<2, 4> spline;
    for (int trial = 0; trial < 32; ++trial) {
        std::array<double, 2> point{};
        const auto cell = spline.draw(point);
        const int moving = trial % 2;
        core::AxisWeights<0, double> across{};
        across.set(spline.grid.basis[1 - moving], cell.along[1 - moving]);
        core::CellPolynomials<4, double> polynomials{};
        polynomials.restrict_to_line(spline.grid, spline::array_of(spline.coefficients), cell,
                                     moving, across, 0);
        const auto values = polynomials.values(cell.along[moving].offset);
        for (int channel = 0; channel < 4; ++channel) {
            ASSERT_NEAR(values.all[channel], spline.expected(channel, point, 0, -1), 1e-12);
        }
    }
}

TEST(Lanes, ExpIsTheLibrarysToRoundOff) {
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const auto x = core::gather<Lanes>([&](int /*lane*/) { return random.uniform(-299, 299); });
        const Lanes found = exp(x);
        for (int n = 0; n < core::lane_count<Lanes>; ++n) {
            ASSERT_NEAR(core::lane(found, n) / std::exp(core::lane(x, n)), 1, 1e-15);
        }
    }
}

}  // namespace
}  // namespace fluidtab::test
