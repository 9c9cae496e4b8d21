#include "studies/flow/duct/profile.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "fluidtab/core/roots.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::flow {

Profile::Profile(std::vector<Point> points, Shape shape)
    : points_(std::move(points)), shape_(shape) {
    if (points_.size() < 2 || points_.size() > max_profile_points) {
        throw RequestError("give from 2 to " + std::to_string(max_profile_points) +
                           " points, not " + std::to_string(points_.size()));
    }
    for (std::size_t n = 0; n < points_.size(); ++n) {
        const std::string point = "the point at x = " + short_text(points_[n].x) + " m";
        if (!(points_[n].value > 0)) {
            throw RequestError(point + " must have a positive size");
        }
        if (n > 0 && !(points_[n].x > points_[n - 1].x)) {
            throw RequestError(point + " must lie downstream of the one before it");
        }
    }
}

double Profile::slope(std::size_t point) const {
    if (point == 0 || point + 1 == points_.size()) {
        return 0;
    }
    const double left = points_[point].x - points_[point - 1].x;
    const double right = points_[point + 1].x - points_[point].x;
    const double before = (points_[point].value - points_[point - 1].value) / left;
    const double after = (points_[point + 1].value - points_[point].value) / right;
    return before * after > 0
               ? 3 * (left + right) / ((2 * right + left) / before + (right + 2 * left) / after)
               : 0;
}

double Profile::operator()(double x) const {
    const auto after = std::upper_bound(points_.begin() + 1, points_.end() - 1, x,
                                        [](double at, const Point& point) { return at < point.x; });
    const auto n = static_cast<std::size_t>(after - points_.begin());
    const Point& a = points_[n - 1];
    const Point& b = points_[n];
    const double t = std::clamp((x - a.x) / (b.x - a.x), 0.0, 1.0);
    if (shape_ == Shape::linear) {
        return std::lerp(a.value, b.value, t);
    }
    return std::lerp(a.value, b.value, t * t * (3 - 2 * t)) +
           (b.x - a.x) * t * (1 - t) * ((1 - t) * slope(n - 1) - t * slope(n));
}

Profile::Point Profile::throat() const {
    return *std::min_element(points_.rbegin(), points_.rend(),
                             [](const Point& a, const Point& b) { return a.value < b.value; });
}

double Profile::widens_to(double value) const {
    const double start = throat().x;
    for (std::size_t n = 1; n < points_.size(); ++n) {
        if (points_[n].x > start && points_[n].value >= value) {
            const auto excess = [&](double x) {
                return core::Residual{(*this)(x) / value - 1, no_value};
            };
            return core::find_root(excess, points_[n - 1].x, points_[n].x, points_[n].x, 1e-15);
        }
    }
    return exit().x;
}

std::vector<double> evenly_spaced(Interval span, std::size_t count) {
    std::vector<double> values(count, span.min);
    for (std::size_t n = 1; n < count; ++n) {
        values[n] =
            std::lerp(span.min, span.max, static_cast<double>(n) / static_cast<double>(count - 1));
    }
    return values;
}

}  // namespace fluidtab::flow
