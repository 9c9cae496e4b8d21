#include "research/mesh/rings.hpp"

namespace fluidtab::plane {

std::vector<Ring> make_rings(std::span<const Coordinates> places, std::span<const Zones> zones,
                             std::span<const NodeRecord> records,
                             std::span<const Triangle> triangles) {
    std::vector<Ring> rings(places.size());
    std::vector<std::size_t> counts(places.size());
    for (const Triangle& triangle : triangles) {
        for (std::size_t n = 0; n < 6; ++n) {
            const auto [node, other] = directed_edge(triangle, n);
            Ring& ring = rings[node];
            std::size_t& count = counts[node];
            const auto known = std::span(ring.ends).first(std::min(count, Ring::size));
            if (std::ranges::find(known, other) == known.end() && count++ < Ring::size) {
                const double squared = distance_squared(places[node], places[other]);
                ring.ends[count - 1] = other;
                ring.pull_x[count - 1] =
                    static_cast<float>((places[other].x - places[node].x) / squared);
                ring.pull_y[count - 1] =
                    static_cast<float>((places[other].y - places[node].y) / squared);
            }
        }
    }
    for (std::size_t node = 0; node < places.size(); ++node) {
        Ring& ring = rings[node];
        ring.place = places[node];
        ring.record = records[node];
        ring.zones = zones[node];
        if (counts[node] == 0 || counts[node] > Ring::size) {
            // Four ends that lead nowhere, and leave the node the square within its own circle.
            const float pull = std::sqrt(0.5F / std::max(ring.record.own_squared, 1e-30F));
            ring.pull_x = {pull, -pull};
            ring.pull_y = {0, 0, pull, -pull};
            ring.ends.fill(no_index);
        }
    }
    return rings;
}

}  // namespace fluidtab::plane
