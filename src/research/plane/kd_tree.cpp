#include "research/plane/kd_tree.hpp"

#include <bit>
#include <tuple>
#include <utility>

namespace fluidtab::plane {
namespace {

constexpr std::size_t fewest_for_strips = 64;

// Leaves hold 4 to 8 points.
unsigned tree_depth(std::size_t count) { return static_cast<unsigned>(std::bit_width(count / 8)); }

// The points of a part on this level, on which parts are numbered from 2^level.
template <class Points>
auto points_of(Points& points, std::size_t part, unsigned level) {
    const std::size_t rank = part - (std::size_t{1} << level);
    return std::span(points.data() + (rank * points.size() >> level),
                     points.data() + ((rank + 1) * points.size() >> level));
}

unsigned level_of_part(std::size_t part) { return static_cast<unsigned>(std::bit_width(part / 2)); }

}  // namespace

std::vector<KdTree::Point> KdTree::arranged(std::vector<Point> points) {
    const unsigned depth = tree_depth(points.size());
    for (std::size_t part = 1; part < std::size_t{2} << depth; ++part) {
        const unsigned level = level_of_part(part);
        const std::span<Point> own = points_of(points, part, level);
        // A full order, so that a table's bytes do not depend on the standard library.
        const auto before = [axis = level % 2](const Point& a, const Point& b) {
            return std::tie(a.at[axis], a.index) < std::tie(b.at[axis], b.index);
        };
        if (level == depth) {
            std::sort(own.begin(), own.end(), before);
        } else {
            std::nth_element(own.begin(),
                             own.begin() + std::ssize(points_of(points, 2 * part, level + 1)),
                             own.end(), before);
        }
    }
    return points;
}

KdTree::KdTree(std::vector<Point> points)
    : points_(std::move(points)),
      depth_(tree_depth(points_.size())),
      splits_(std::size_t{1} << depth_, HUGE_VALF) {
    for (std::size_t part = 1; part < splits_.size(); ++part) {
        const unsigned level = level_of_part(part);
        for (const Point& point : points_of(points_, 2 * part + 1, level + 1)) {
            splits_[part] = std::min(splits_[part], point.at[level % 2]);
        }
    }
    if (points_.size() >= fewest_for_strips) {
        strips_ = Strips(points_, typical_reach());
    }
}

// The median distance within which a point has as many others as suits the strips.
double KdTree::typical_reach() const {
    std::array<double, 15> reaches{};
    for (std::size_t n = 0; n < reaches.size(); ++n) {
        const Point& point = points_[(2 * n + 1) * points_.size() / (2 * reaches.size())];
        std::array<Neighbour, Strips::points_within_height> room{};
        search({point.at[0], point.at[1]}, zone::any, room);
        reaches[n] = room.back().distance_squared;
    }
    std::ranges::sort(reaches);
    return std::sqrt(reaches[reaches.size() / 2]);
}

std::span<Neighbour> KdTree::search(Coordinates place, Zones zones,
                                    std::span<Neighbour> room) const noexcept {
    const std::array target{place.x, place.y};
    std::size_t count = 0;
    double reach = room.empty() ? 0 : HUGE_VAL;  // the squared distance that a point must beat
    std::size_t part = 1;
    unsigned level = 0;
    std::size_t untried = 0;  // bit n: the other half, n levels above the leaf
    for (;;) {
        untried |= (std::size_t{1} << (depth_ - level)) - 1;
        for (; level < depth_; ++level) {
            part = 2 * part + static_cast<std::size_t>(target[level % 2] > splits_[part]);
        }
        for (const Point& point : points_of(points_, part, depth_)) {
            const double distance = distance_squared({point.at[0], point.at[1]}, place);
            if (distance < reach && (point.zones & zones) != 0) {
                std::size_t slot = count < room.size() ? count++ : count - 1;
                for (; slot > 0 && room[slot - 1].distance_squared > distance; --slot) {
                    room[slot] = room[slot - 1];
                }
                room[slot] = {distance, point.index, point.zones};
                reach = count == room.size() ? room.back().distance_squared : reach;
            }
        }
        // The halves within reach are marked first, so that this loop has no branch to mispredict.
        std::size_t close = 0;
        for (unsigned up = 0; untried >> up != 0; ++up) {
            const double gap = target[(depth_ - up - 1) % 2] - splits_[part >> (up + 1)];
            close |= static_cast<std::size_t>(gap * gap < reach) << up;
        }
        untried &= close;
        if (untried == 0) {
            return room.first(count);
        }
        const auto up = static_cast<unsigned>(std::countr_zero(untried));
        untried &= untried - 1;
        part = (part >> up) ^ 1;
        level = depth_ - up;
    }
}

std::span<Neighbour> KdTree::stencil(const Coordinates& place, Zones zones,
                                     std::span<Neighbour> room) const noexcept {
    const std::span<Neighbour> found = nearest(place, zones, room);
    for (const Neighbour& neighbour : found) {
        if ((zones & neighbour.zones) == 0) {
            return nearest(place, zones, room);
        }
        zones &= neighbour.zones;
    }
    return found;
}

}  // namespace fluidtab::plane
