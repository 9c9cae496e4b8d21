// A k-d tree of points in a plane. It halves them evenly, by x and y in turn, so the order of the
// points is all that a file must hold.
#pragma once

#include <span>
#include <vector>

#include "research/plane/strips.hpp"

namespace fluidtab::plane {

inline constexpr std::size_t max_neighbours = 32;

class KdTree {
public:
    using Point = SearchPoint;

    static Point point(Coordinates place, std::size_t index, Zones zones) {
        return {{static_cast<float>(place.x), static_cast<float>(place.y)},
                static_cast<std::uint32_t>(index),
                zones};
    }

    /// Puts finite points in the order of a tree.
    static std::vector<Point> arranged(std::vector<Point> points);

    KdTree() = default;
    /// The points are finite. If they are not arranged(), searches still end, but may miss the
    /// nearest.
    explicit KdTree(std::vector<Point> points);

    bool empty() const noexcept { return points_.empty(); }

    /// The points nearest to `place` among those in any of `zones`, nearest first. They fill
    /// `room`, or as much of it as they can.
    std::span<Neighbour> nearest(const Coordinates& place, Zones zones,
                                 std::span<Neighbour> room) const noexcept {
        return strips_.nearest(place, zones, room) ? room : search(place, zones, room);
    }

    /// One point that is close, and nearly always the nearest. False if the zones have none.
    bool nearby(const Coordinates& place, Zones zones, Neighbour& found) const noexcept {
        return strips_.nearby(place, zones, found) || !search(place, zones, {&found, 1}).empty();
    }

    /// nearest(), but never from both the liquid and the vapour: the nearer of the two decides.
    std::span<Neighbour> stencil(const Coordinates& place, Zones zones,
                                 std::span<Neighbour> room) const noexcept;

private:
    std::span<Neighbour> search(Coordinates place, Zones zones,
                                std::span<Neighbour> room) const noexcept;
    double typical_reach() const;

    std::vector<Point> points_;
    unsigned depth_ = 0;
    std::vector<float> splits_;  // the halves of part n are the parts 2 n and 2 n + 1
    Strips strips_;
};

}  // namespace fluidtab::plane
