// A shortcut to the few nearest points, with no branch to mispredict. The points lie in strips of
// y, in order of x. Eight from each of three strips are the candidates, and they are the answer if
// the points around them are further away.
#pragma once

#include <span>
#include <vector>

#include "research/plane/layout.hpp"
#include "research/plane/short_vectors.hpp"

namespace fluidtab::plane {

struct SearchPoint {
    std::array<float, 2> at;
    std::uint32_t index;
    Zones zones;
};

struct Neighbour {
    double distance_squared;
    std::uint32_t index;
    Zones zones;
};

class Strips {
public:
    static constexpr std::size_t most_neighbours = 3;
    /// A strip is best as high as the distance to this many points.
    static constexpr std::size_t points_within_height = 9;

    Strips() = default;
    /// The points are finite, and there is at least one.
    Strips(std::vector<SearchPoint> points, double height);

    /// Fills `room` with the nearest points, nearest first. False if that is not certain, or if one
    /// of them is in none of `zones`.
    bool nearest(const Coordinates& place, Zones zones, std::span<Neighbour> room) const noexcept;
    /// One that is close, and nearly always the nearest. False if it finds none such in `zones`.
    bool nearby(const Coordinates& place, Zones zones, Neighbour& found) const noexcept;

private:
    bool covers(const Coordinates& place) const noexcept {
        return strips_ > 0 && std::abs(place.x) + std::abs(place.y) < 4;
    }
    Floats keys_of(std::size_t first, float x, float y, std::int32_t slot) const noexcept;
    Neighbour neighbour(std::size_t at, const Coordinates& place) const noexcept;

    Coordinates origin_{};
    Coordinates rate_{};  // buckets per unit of x, and strips per unit of y
    double height_ = 0;
    std::size_t strips_ = 0;
    std::size_t buckets_ = 0;
    // Far-off points stand between the strips, and make one more strip below and above them all.
    std::vector<float> xs_;
    std::vector<float> ys_;
    std::vector<std::uint32_t> tags_;     // 8 times the index, plus the zones
    std::vector<std::uint32_t> windows_;  // per strip and bucket: the first candidate
};

}  // namespace fluidtab::plane
