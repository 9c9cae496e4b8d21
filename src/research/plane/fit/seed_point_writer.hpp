#pragma once

#include "research/plane/seed_points.hpp"

namespace fluidtab::plane {

/// A state as an interpolant holds it.
struct Node {
    Coordinates place;
    Channels values;
    Zones zones;
};

/// The nodes, or samples, in a tree that is searched by place.
template <class Nodes>
KdTree tree_of(const Nodes& nodes) {
    std::vector<KdTree::Point> points;
    points.reserve(nodes.size());
    for (const Node& node : nodes) {
        points.push_back(KdTree::point(node.place, points.size(), node.zones));
    }
    return KdTree(KdTree::arranged(std::move(points)));
}

/// Writes the sections "landmarks.*", with a tree for each of `pairs`. With `logarithmic`, those
/// trees measure distance in ln p and ln rho. Returns the nodes' places in each pair's tree.
std::vector<std::vector<Coordinates>> write_seed_points(ArchiveWriter& archive,
                                                        const Layout& layout,
                                                        std::span<const Node> nodes,
                                                        std::span<const Pair> pairs,
                                                        bool logarithmic);

}  // namespace fluidtab::plane
