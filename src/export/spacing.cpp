#include <algorithm>
#include <cmath>

#include "export/grid.hpp"

namespace fluidtab::exporting {

std::vector<double> even_nodes(Interval range, std::size_t intervals) {
    std::vector<double> nodes(intervals + 1);
    for (std::size_t n = 0; n <= intervals; ++n) {
        nodes[n] = std::lerp(range.min, range.max,
                             static_cast<double>(n) / static_cast<double>(intervals));
    }
    return nodes;
}

std::vector<double> geometric_nodes(Interval range, std::size_t intervals) {
    std::vector<double> nodes = even_nodes({0, std::log(range.max / range.min)}, intervals);
    for (double& node : nodes) {
        node = range.min * std::exp(node);
    }
    nodes.back() = range.max;
    return nodes;
}

void insert_node(std::vector<double>& nodes, double node) {
    const auto next = std::upper_bound(nodes.begin(), nodes.end(), node);
    if (next != nodes.begin() && next != nodes.end() &&
        std::min(*next - node, node - *(next - 1)) > 1e-6 * std::abs(node)) {
        nodes.insert(next, node);
    }
}

}  // namespace fluidtab::exporting
