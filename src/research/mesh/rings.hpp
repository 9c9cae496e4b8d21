// Finds the nearest node from one close by. A node is the nearest of its triangulation if no node
// that shares a Delaunay edge with it is nearer.
#pragma once

#include <vector>

#include "research/mesh/triangles.hpp"

namespace fluidtab::plane {

/// What the section "mesh.nodes" holds of each node.
struct NodeRecord {
    float own_squared;    ///< within this distance, no other node is nearer
    float reach_squared;  ///< beyond this one, a place that has no nearer node is off the mesh
    std::uint32_t triangle;
};

/// All that a look-up needs of a node but its values, in two cache lines.
struct alignas(128) Ring {
    static constexpr std::size_t size = 8;

    Coordinates place;
    NodeRecord record;
    Zones zones;
    std::array<std::uint32_t, size> ends;  ///< of its edges
    /// An end at d from the node has the pull d / |d|^2. It is nearer to a place whose offset times
    /// that pull exceeds 1/2.
    std::array<float, size> pull_x;
    std::array<float, size> pull_y;

    /// The position of the end that pulls hardest on `to`, or `size` if none is nearer to it.
    std::size_t nearer_end(const Coordinates& to) const noexcept {
        const auto x = static_cast<float>(to.x - place.x);
        const auto y = static_cast<float>(to.y - place.y);
        const Floats low = floats_at(&pull_x[0]) * x + floats_at(&pull_y[0]) * y;
        const Floats high = floats_at(&pull_x[4]) * x + floats_at(&pull_y[4]) * y;
        const Floats both = low > high ? low : high;
        if (std::max(std::max(both[0], both[1]), std::max(both[2], both[3])) <= 0.5F) {
            return size;
        }
        // The lowest three bits of each pull name its end instead.
        const auto named = [](Floats pulls, std::int32_t first) {
            return std::bit_cast<Floats>((std::bit_cast<Words>(pulls) & ~7) |
                                         (Words{0, 1, 2, 3} + first));
        };
        const Floats most = named(low, 0) > named(high, 4) ? named(low, 0) : named(high, 4);
        return std::bit_cast<std::uint32_t>(
                   std::max(std::max(most[0], most[1]), std::max(most[2], most[3]))) %
               size;
    }
};

/// The first three have one element for each node, and the triangles are valid.
std::vector<Ring> make_rings(std::span<const Coordinates> places, std::span<const Zones> zones,
                             std::span<const NodeRecord> records,
                             std::span<const Triangle> triangles);

/// Steps from `node` to the one nearest to `place`. Gives no_index if that is more than a few steps
/// away, or if a node on the way has too many edges or none.
inline std::uint32_t walk(std::span<const Ring> rings, std::uint32_t node,
                          const Coordinates& place) noexcept {
    constexpr int max_steps = 4;
    for (int step = 0; step < max_steps && node != no_index; ++step) {
        const std::size_t end = rings[node].nearer_end(place);
        if (end == Ring::size) {
            return node;
        }
        node = rings[node].ends[end];
    }
    return no_index;
}

}  // namespace fluidtab::plane
