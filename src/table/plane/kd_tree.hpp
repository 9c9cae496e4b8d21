// A k-d tree of points in a plane. It halves them evenly, by x and y in turn, so the order of the
// points is all that a file must hold.
#pragma once

#include <span>
#include <vector>

#include "table/plane/layout.hpp"

namespace fluidtab::plane {

inline constexpr std::size_t max_neighbours = 32;

struct Neighbour {
    double distance_squared;
    std::uint32_t index;
    Zones zones;
};

class KdTree {
public:
    struct Point {
        std::array<float, 2> at;
        std::uint32_t index;
        Zones zones;
    };

    static Point point(Place place, std::size_t index, Zones zones) {
        return {{static_cast<float>(place.x), static_cast<float>(place.y)},
                static_cast<std::uint32_t>(index),
                zones};
    }

    /// Puts finite points in the order of a tree.
    static std::vector<Point> arranged(std::vector<Point> points);

    KdTree() = default;
    /// If the points are not arranged(), searches still end, but may miss the nearest.
    explicit KdTree(std::vector<Point> points);

    bool empty() const noexcept { return points_.empty(); }

    /// The points nearest to `place` among those in any of `zones`, nearest first. They fill
    /// `room`, or as much of it as they can.
    std::span<Neighbour> nearest(Place place, Zones zones,
                                 std::span<Neighbour> room) const noexcept;

    /// The same, but never from both the liquid and the vapour: the nearer of the two decides.
    std::span<Neighbour> stencil(Place place, Zones zones,
                                 std::span<Neighbour> room) const noexcept;

private:
    std::vector<Point> points_;
    unsigned depth_ = 0;
    std::vector<float> splits_;  // the halves of part n are the parts 2 n and 2 n + 1
};

}  // namespace fluidtab::plane
