// A duct's area, or a wall's height, along x.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "fluidtab/info.hpp"

namespace fluidtab::flow {

inline constexpr std::size_t max_profile_points = 10'000;

/// `smooth` is the monotone cubic of Fritsch and Butland, level at both ends.
enum class Shape : std::uint8_t { linear, smooth };

class Profile {
public:
    struct Point {
        double x;
        double value;
    };

    /// Throws RequestError unless there are two points or more, x rises and values are positive.
    Profile(std::vector<Point> points, Shape shape);

    double operator()(double x) const;
    Interval span() const { return {points_.front().x, points_.back().x}; }
    /// The last of the smallest values.
    Point throat() const;
    Point exit() const { return points_.back(); }
    /// The first x past the throat with this value, or the exit's.
    double widens_to(double value) const;

private:
    double slope(std::size_t point) const;

    std::vector<Point> points_;
    Shape shape_;
};

/// `count` equally spaced values, with both ends.
std::vector<double> evenly_spaced(Interval span, std::size_t count);

}  // namespace fluidtab::flow
