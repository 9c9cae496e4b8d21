// The triangles of a mesh, and the walk to the one that holds a place.
#pragma once

#include <span>

#include "research/plane/interpolant.hpp"

namespace fluidtab::plane {

/// The single-phase nodes and the two-phase ones each have their own Delaunay triangulation.
struct Triangle {
    std::array<std::uint32_t, 3> corners;
    std::array<std::uint32_t, 3> across;  ///< the triangle opposite each corner, or no_index
    std::uint32_t zones;  ///< none for a hole: it spans the dome, or lies outside the range
};

/// The start and the end of an edge. The numbers 0 to 5 give each edge in both directions.
inline std::array<std::uint32_t, 2> directed_edge(const Triangle& triangle, std::size_t number) {
    return {triangle.corners[number / 2], triangle.corners[(number / 2 + number % 2 + 1) % 3]};
}

struct TriangleCoordinates {
    std::uint32_t triangle = no_index;
    std::array<Dual, 3> weights;  ///< barycentric, with slopes by x and y
    double depth = -HUGE_VAL;     ///< the least of them

    static constexpr double round_off = 1e-9;
    bool inside() const { return depth >= -round_off; }
};

/// The weights of three corners that give `place`, with slopes by x and y.
inline std::array<Dual, 3> barycentric(const std::array<Coordinates, 3>& corners,
                                       Coordinates place) {
    std::array<Dual, 3> weights;
    for (std::size_t n = 0; n < 3; ++n) {
        const Coordinates a = corners[(n + 1) % 3];
        const Coordinates b = corners[(n + 2) % 3];
        weights[n] = {(a.x - place.x) * (b.y - place.y) - (a.y - place.y) * (b.x - place.x),
                      a.y - b.y, b.x - a.x};
    }
    const double per_area = 1 / (weights[0].value + weights[1].value + weights[2].value);
    return {per_area * weights[0], per_area * weights[1], per_area * weights[2]};
}

/// Walks from triangle `start` towards `place`. If that ends in a hole or outside the hull, the
/// result is the triangle of `zones` on the way that came closest. The triangles must be valid.
TriangleCoordinates locate(std::span<const Triangle> triangles, std::span<const Coordinates> places,
                           std::uint32_t start, Coordinates place,
                           Zones zones = zone::any) noexcept;

/// For a place in the sliver between a saturation curve and a chord of it, the triangle on that
/// chord. `shore` names each chord as 3 times its triangle, plus the corner opposite.
TriangleCoordinates locate_offshore(std::span<const Triangle> triangles,
                                    std::span<const Coordinates> places,
                                    std::span<const std::uint32_t> shore, Coordinates place,
                                    Zones zones) noexcept;

}  // namespace fluidtab::plane
