// A network's values and derivatives against plain arithmetic and finite differences.
#include "research/network/fit/draws.hpp"
#include "research/network/fit/tape.hpp"
#include "support/matchers.hpp"
#include "support/random.hpp"

namespace fluidtab::test {
namespace {

using entropy::Activation;
using entropy::Network;
using entropy::Point;
using entropy::Six;

double plain_activation(Activation activation, double x) {
    const double below = std::expm1(std::min(x, 0.0));
    const double logistic = 1 / (1 + std::exp(-x));
    const std::array by_kind{x,
                             std::max(x, 0.0),
                             x > 0 ? x : below,
                             1.05070098 * (x > 0 ? x : 1.67326324 * below),
                             x * (1 + std::erf(x / std::sqrt(2.0))) / 2,
                             logistic,
                             x * logistic,
                             std::tanh(x),
                             std::exp(x)};
    return by_kind.at(static_cast<std::size_t>(activation));
}

std::vector<double> plain_outputs(const Network& network, Point point) {
    std::vector<double> values{(point.rho - 1) / 2, (point.u - 10) / 4};
    for (const entropy::Layer& layer : network.layers) {
        std::vector<double> next;
        values.push_back(1);
        for (std::size_t neuron = 0; neuron < layer.width; ++neuron) {
            double sum = 0;
            for (std::size_t row = 0; row < values.size(); ++row) {
                sum += values[row] * network.weights[layer.offset + row * layer.step + neuron];
            }
            next.push_back(plain_activation(layer.activation, sum));
        }
        values = next;
    }
    return values;
}

class AnyActivation : public testing::TestWithParam<int> {
protected:
    Network random_network(std::size_t outputs) {
        const auto activation = static_cast<Activation>(GetParam());
        const std::array<entropy::LayerShape, 3> shapes{
            {{11, activation}, {5, activation}, {outputs, Activation::linear}}};
        Network network({{1, 3}, {10, 14}}, shapes, std::vector(outputs, entropy::Label{{0, 1}}));
        for (const std::size_t place : network.places()) {
            network.weights[place] = random.uniform(-0.5, 0.5);
        }
        return network;
    }
    Point random_point() { return {random.uniform(1, 3), random.uniform(10, 14)}; }

    Random random{8};
};

TEST_P(AnyActivation, EachKernelMatchesPlainArithmetic) {
    Network network = random_network(6);
    std::array<Point, 31> points{};
    std::ranges::generate(points, [&] { return random_point(); });
    for (const entropy::Kernels* kernels : {&entropy::portable_kernels, &entropy::best_kernels()}) {
        network.kernels = kernels;
        std::array<double, 6 * points.size()> jets{};
        network.jets(points, jets.data(), points.size());
        for (std::size_t n = 0; n < jets.size(); ++n) {
            ASSERT_NEAR(jets[n],
                        plain_outputs(network, points[n % points.size()])[n / points.size()],
                        1e-13);
        }
    }
}

TEST_P(AnyActivation, DerivativesByTheInputsMatchFiniteDifferences) {
    const Network network = random_network(1);
    constexpr double step = 1e-5;
    const Point point = random_point();
    const auto at = [&](double by_rho, double by_u) {
        return network.streams({point.rho + by_rho, point.u + by_u}, 3)[0];
    };
    EXPECT_NEAR(at(0, 0)[0], plain_outputs(network, point)[0], 1e-13);
    constexpr std::array<std::size_t, 6> by_rho{1, 3, 4, 6, 7, 8};  // the next is by u
    for (std::size_t n = 0; n < by_rho.size(); ++n) {
        EXPECT_NEAR(at(0, 0)[by_rho[n]], (at(step, 0)[n] - at(-step, 0)[n]) / (2 * step), 1e-8);
        EXPECT_NEAR(at(0, 0)[by_rho[n] + 1], (at(0, step)[n] - at(0, -step)[n]) / (2 * step), 1e-8);
    }
}

TEST_P(AnyActivation, GradientsByTheWeightsMatchFiniteDifferences) {
    for (const std::size_t outputs : {1U, 6U}) {
        Network network = random_network(outputs);
        const std::array points{random_point(), random_point()};
        const std::array seeds{Six{1, -2, 3, 0.5, -1, 2}, Six{-1, 1, 0.3, 2, 1, -3}};
        entropy::Tape tape(network);
        tape.forward(points);
        tape.backward(seeds);
        entropy::Numbers both(network.weights.size());
        entropy::Numbers second(both.size());
        tape.add_gradients(both.data());
        tape.write_gradient(1, second.data());

        for (const std::size_t place : network.places()) {
            const auto moved = [&](double step, std::size_t n) {
                const double weight = network.weights[place];
                network.weights[place] += step;
                tape.forward(points);
                network.weights[place] = weight;
                return entropy::dot(seeds[n], tape.outputs(n));
            };
            const auto slope = [&](std::size_t n) {
                return (moved(1e-6, n) - moved(-1e-6, n)) / 2e-6;
            };
            ASSERT_NEAR(both[place], slope(0) + slope(1), 1e-7) << outputs << " outputs";
            ASSERT_NEAR(second[place], slope(1), 1e-7) << outputs << " outputs";
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Network, AnyActivation, testing::Range(0, 9), [](const auto& own) {
    return std::string(entropy::activation_names.at(own.param));
});

}  // namespace
}  // namespace fluidtab::test
