#include "studies/uncertainty/nodes.hpp"

#include <algorithm>
#include <cmath>

namespace fluidtab::flow {
namespace {

struct NodeWeight {
    double node;
    double weight;
};

// Lagrange's polynomials on the `order` nodes around `place`.
std::vector<NodeWeight> lagrange_weights(double place, std::size_t nodes, int order) {
    const double first =
        std::clamp(std::floor(place) + 1 - order / 2.0, 0.0, static_cast<double>(nodes) - order);
    std::vector<NodeWeight> weights;
    for (int n = 0; n < order; ++n) {
        double weight = 1;
        for (int other = 0; other < order; ++other) {
            weight *= other == n ? 1 : (place - first - other) / (n - other);
        }
        weights.push_back({first + n, weight});
    }
    return weights;
}

}  // namespace

Interpolated interpolate(const UncertainNodes& nodes, Interpolant interpolant, double i, double j) {
    struct Share {
        double i;
        double j;
        double deviation;
    };
    const auto order = static_cast<int>(interpolant);
    std::vector<Share> earlier;
    Interpolated result{};
    for (const NodeWeight& x : lagrange_weights(i, nodes.columns, order)) {
        for (const NodeWeight& y : lagrange_weights(j, nodes.rows, order)) {
            const std::size_t n =
                static_cast<std::size_t>(x.node) * nodes.rows + static_cast<std::size_t>(y.node);
            const double deviation = x.weight * y.weight * nodes.deviations[n];
            result.value += x.weight * y.weight * nodes.values[n];
            result.variance += deviation * deviation;
            for (const Share& other : earlier) {
                result.variance +=
                    2 * deviation * other.deviation *
                    std::pow(nodes.correlation, std::hypot(x.node - other.i, y.node - other.j));
            }
            earlier.push_back({x.node, y.node, deviation});
        }
    }
    return result;
}

}  // namespace fluidtab::flow
