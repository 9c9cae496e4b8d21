#include <set>

#include "base/latin_hypercube.hpp"
#include "flow/fluids.hpp"
#include "studies/flow/duct/profile.hpp"
#include "studies/uncertainty/likelihood.hpp"
#include "studies/uncertainty/nodes.hpp"
#include "studies/uncertainty/sampling.hpp"
#include "support/random.hpp"

namespace fluidtab::flow {
namespace {

TEST(LatinHypercube, HasOnePointInEverySliceAndFollowsItsSeed) {
    const auto points = latin_hypercube(500, 3, 7);
    double covariance = 0;
    std::array<std::set<int>, 3> slices;
    for (const std::vector<double>& point : points) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            slices[axis].insert(static_cast<int>(500 * point[axis]));
        }
        covariance += (point[0] - 0.5) * (point[1] - 0.5) / 500;
    }
    EXPECT_THAT(slices, testing::Each(testing::SizeIs(500)));
    EXPECT_LT(std::abs(12 * covariance), 0.15);
    EXPECT_EQ(points, latin_hypercube(500, 3, 7));
    EXPECT_NE(points, latin_hypercube(500, 3, 8));
}

TEST(Band, RecoversBothDistributions) {
    const auto band_of_pc = [](Distribution distribution) {
        std::vector<double> values{no_value};
        for (const Changes& changes : draw_changes(default_spreads, distribution, 4000, 1)) {
            values.push_back(changes[1] / 0.05);
        }
        return band_of(values);
    };
    const Band uniform = band_of_pc(Distribution::uniform);
    EXPECT_EQ(uniform.count, 4000U);
    EXPECT_NEAR(uniform.deviation, 1 / std::sqrt(3), 1e-3);
    EXPECT_NEAR(uniform.high, 0.95, 1e-3);
    const Band normal = band_of_pc(Distribution::normal);
    EXPECT_NEAR(normal.mean, 0, 1e-3);
    EXPECT_NEAR(normal.deviation, 1, 3e-3);
    EXPECT_NEAR(normal.low, -1.959964, 5e-3);
}

TEST(Parameters, AChangeGivesTheEquationOfTheChangedConstants) {
    const auto source = make_source(Equation::pr, oxygen_constants());
    const CubicModel model(*cubic::recipe_of(*source));
    PureFluid changed = oxygen_constants();
    changed.Tc *= 1.03;
    changed.pc *= 0.95;
    changed.omega *= 1.5;
    const double rho = source_fluid(*make_source(Equation::pr, changed))->at({6e6, 160}).rho;
    EXPECT_NEAR(changed_fluid(model, {0.03, -0.05, 0.5, 0})->at({6e6, 160}).rho / rho, 1, 1e-12);

    const auto kappa = [](double omega) { return 0.37464 + omega * (1.54226 - 0.26992 * omega); };
    const double same_kappa = kappa(changed.omega) / kappa(0.0222) - 1;
    EXPECT_NEAR(changed_fluid(model, {0.03, -0.05, 0, same_kappa})->at({6e6, 160}).rho / rho, 1,
                1e-12);
}

// With a = x0 - 0.01 and b = x1 + 0.02, chi^2 = ((a + b) / 0.001)^2 + (b / 0.002)^2 + ((x2 - 1) /
// 1)^2.
TEST(Likelihood, MatchesTheGaussianOfALinearModel) {
    const Likelihood likelihood(
        [](const Changes& x) {
            return std::vector{(x[0] + x[1] + 0.01) / 0.001, (x[1] + 0.02) / 0.002, x[2] - 1};
        },
        default_spreads, 1);
    EXPECT_NEAR(likelihood.best().changes[0], 0.01, 1e-6);
    EXPECT_NEAR(likelihood.best().changes[1], -0.02, 1e-6);
    EXPECT_EQ(likelihood.best().changes[2], 0.05);  // the end of its spread
    EXPECT_NEAR(likelihood.interval(0, 1).max, 0.01 + std::sqrt(5e-6), 1e-6);
    EXPECT_NEAR(likelihood.interval(1, 4).min, -0.024, 1e-6);
    EXPECT_EQ(likelihood.interval(3, 1).max, 0.05);
    EXPECT_THAT(likelihood.map(0, {0.01, 0.012}, 1, {-0.02, -0.022}),
                testing::Pointwise(testing::DoubleNear(1e-4),
                                   {1.0, std::exp(-2.5), std::exp(-2.0), std::exp(-0.5)}));
}

TEST(Nodes, IndependentEqualVariancesGiveAQuarterAtABilinearCentre) {
    UncertainNodes nodes{4, 4, std::vector(16, 0.0), std::vector(16, 1.0)};
    const auto variance = [&](Interpolant interpolant, double i, double j) {
        return interpolate(nodes, interpolant, i, j).variance;
    };
    EXPECT_EQ(variance(Interpolant::bilinear, 1.5, 2.5), 0.25);
    EXPECT_EQ(variance(Interpolant::bilinear, 1.5, 3), 0.5);
    EXPECT_EQ(variance(Interpolant::bilinear, 3, 0), 1);
    EXPECT_DOUBLE_EQ(variance(Interpolant::bicubic, 1.5, 1.5), std::pow(164.0 / 256, 2));
    nodes.correlation = 0.5;
    EXPECT_DOUBLE_EQ(variance(Interpolant::bilinear, 0.5, 0.5),
                     (2 + std::pow(0.5, std::sqrt(2))) / 4);
    nodes.correlation = 1;
    EXPECT_NEAR(variance(Interpolant::bicubic, 0.3, 2.9), 1, 1e-14);
}

TEST(Nodes, TheVarianceIsThatOfRandomNodes) {
    test::Random random(5);
    UncertainNodes nodes{5, 6};
    for (const double i : evenly_spaced({0, 4}, 5)) {
        for (const double j : evenly_spaced({0, 5}, 6)) {
            nodes.values.push_back(i * i * i - i * j * j);
            nodes.deviations.push_back(random.uniform(0.5, 2));
        }
    }
    const Interpolated expected = interpolate(nodes, Interpolant::bicubic, 3.4, 1.7);
    EXPECT_NEAR(expected.value, 3.4 * (3.4 * 3.4 - 1.7 * 1.7), 1e-12);
    std::vector<double> values;
    for (int sample = 0; sample < 4000; ++sample) {
        UncertainNodes noisy = nodes;
        for (std::size_t n = 0; n < nodes.values.size(); ++n) {
            noisy.values[n] += random.uniform(-1, 1) * std::sqrt(3) * nodes.deviations[n];
        }
        values.push_back(interpolate(noisy, Interpolant::bicubic, 3.4, 1.7).value);
    }
    EXPECT_NEAR(band_of(values).deviation / std::sqrt(expected.variance), 1, 0.03);
}

}  // namespace
}  // namespace fluidtab::flow
