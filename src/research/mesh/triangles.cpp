#include "research/mesh/triangles.hpp"

#include <utility>

namespace fluidtab::plane {

TriangleCoordinates locate(std::span<const Triangle> triangles, std::span<const Coordinates> places,
                           std::uint32_t start, Coordinates place, Zones zones) noexcept {
    TriangleCoordinates best;
    std::uint32_t previous = no_index;
    // On a Delaunay triangulation this walk meets no triangle twice.
    for (std::size_t steps = 0; start != no_index && steps < triangles.size(); ++steps) {
        const Triangle& triangle = triangles[start];
        const auto [a, b, c] = triangle.corners;
        const std::array<Dual, 3> weights = barycentric({places[a], places[b], places[c]}, place);
        // A place on the edge of a hole belongs to the triangle beyond.
        double lowest = (triangle.zones != 0 ? -1 : 1) * TriangleCoordinates::round_off;
        std::uint32_t next = no_index;
        for (std::size_t n = 0; n < 3; ++n) {
            const std::uint32_t neighbour = triangle.across[n];
            if (weights[n].value < lowest && neighbour != no_index && neighbour != previous) {
                lowest = weights[n].value;
                next = neighbour;
            }
        }
        const double depth = std::min({weights[0].value, weights[1].value, weights[2].value});
        if ((triangle.zones & zones) != 0 && depth > best.depth) {
            best = {start, weights, depth};
        }
        previous = std::exchange(start, next);
    }
    return best;
}

TriangleCoordinates locate_offshore(std::span<const Triangle> triangles,
                                    std::span<const Coordinates> places,
                                    std::span<const std::uint32_t> shore, Coordinates place,
                                    Zones zones) noexcept {
    constexpr double widest_sliver = 0.1;  // of the chord's length
    TriangleCoordinates best;
    double least = HUGE_VAL;
    for (const std::uint32_t edge : shore) {
        const Triangle& triangle = triangles[edge / 3];
        const Coordinates from = places[triangle.corners[(edge + 1) % 3]];
        const Coordinates to = places[triangle.corners[(edge + 2) % 3]];
        const double length = distance_squared(from, to);
        const double along =
            ((place.x - from.x) * (to.x - from.x) + (place.y - from.y) * (to.y - from.y)) / length;
        const double share = std::min(std::max(along, 0.0), 1.0);
        const double distance = distance_squared(
            place, {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)});
        if ((triangle.zones & zones) != 0 &&
            distance < std::min(least, widest_sliver * widest_sliver * length)) {
            const auto [a, b, c] = triangle.corners;
            least = distance;
            best = {edge / 3, barycentric({places[a], places[b], places[c]}, place), 0};
        }
    }
    return best;
}

}  // namespace fluidtab::plane
