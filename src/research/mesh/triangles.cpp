#include "research/mesh/triangles.hpp"

#include <utility>

namespace fluidtab::plane {

TriangleCoordinates locate(std::span<const Triangle> triangles, std::span<const Coordinates> places,
                           std::uint32_t start, Coordinates place) noexcept {
    TriangleCoordinates best;
    std::uint32_t previous = no_index;
    // On a Delaunay triangulation this walk meets no triangle twice.
    for (std::size_t steps = 0; start != no_index && steps < triangles.size(); ++steps) {
        const Triangle& triangle = triangles[start];
        std::array<Dual, 3> weights;
        for (std::size_t n = 0; n < 3; ++n) {
            const Coordinates a = places[triangle.corners[(n + 1) % 3]];
            const Coordinates b = places[triangle.corners[(n + 2) % 3]];
            weights[n] = {(a.x - place.x) * (b.y - place.y) - (a.y - place.y) * (b.x - place.x),
                          a.y - b.y, b.x - a.x};
        }
        const double per_area = 1 / (weights[0].value + weights[1].value + weights[2].value);
        // A place on the edge of a hole belongs to the triangle beyond.
        double lowest = (triangle.zones != 0 ? -1 : 1) * TriangleCoordinates::round_off;
        std::uint32_t next = no_index;
        for (std::size_t n = 0; n < 3; ++n) {
            weights[n] = per_area * weights[n];
            const std::uint32_t neighbour = triangle.across[n];
            if (weights[n].value < lowest && neighbour != no_index && neighbour != previous) {
                lowest = weights[n].value;
                next = neighbour;
            }
        }
        const double depth = std::min({weights[0].value, weights[1].value, weights[2].value});
        if (triangle.zones != 0 && depth > best.depth) {
            best = {start, weights, depth};
        }
        previous = std::exchange(start, next);
    }
    return best;
}

}  // namespace fluidtab::plane
