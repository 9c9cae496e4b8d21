#include "fit/pure/knots.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/spline_axis.hpp"

namespace fluidtab {
namespace {

// A width may grow by this share of the distance covered; abrupt changes make a spline ring.
constexpr double grading = 0.3;

double measure(double x, const Spacing& spacing) { return spacing.geometric ? std::log(x) : x; }

// Breaks that give each old interval its width over `wanted` new ones.
std::vector<double> distribute(std::span<const double> breaks, std::vector<double> wanted,
                               const Spacing& spacing) {
    const std::size_t count = wanted.size();
    std::vector<double> widths(count);
    const double linear_limit = (breaks.back() - breaks.front()) / spacing.min_intervals;
    for (std::size_t n = 0; n < count; ++n) {
        widths[n] = measure(breaks[n + 1], spacing) - measure(breaks[n], spacing);
        const double share = linear_limit / (breaks[n + 1] - breaks[n]);
        wanted[n] =
            std::min({std::max(wanted[n], spacing.narrowest), spacing.widest, share * widths[n]});
    }
    const auto grade = [&](std::size_t n, std::size_t neighbour) {
        const double distance = (widths[n] + widths[neighbour]) / 2;
        wanted[n] = std::min(wanted[n], wanted[neighbour] + grading * distance);
    };
    for (std::size_t n = 1; n < count; ++n) {
        grade(n, n - 1);
    }
    for (std::size_t n = count - 1; n > 0; --n) {
        grade(n - 1, n);
    }

    std::vector<double> running(count + 1);
    for (std::size_t n = 0; n < count; ++n) {
        running[n + 1] = running[n] + widths[n] / wanted[n];
    }
    const double intervals =
        std::min(std::ceil(running.back() - 1e-6), static_cast<double>(spline::max_intervals));
    std::vector<double> result{breaks.front()};
    std::size_t old = 0;
    for (std::size_t n = 1; static_cast<double>(n) < intervals; ++n) {
        const double position = running.back() * static_cast<double>(n) / intervals;
        while (running[old + 1] < position) {
            ++old;
        }
        const double at = measure(breaks[old], spacing) + (position - running[old]) * wanted[old];
        result.push_back(spacing.geometric ? std::exp(at) : at);
    }
    result.push_back(breaks.back());
    return result;
}

}  // namespace

std::vector<double> first_breaks(Interval range, const Spacing& spacing, Focus focus) {
    constexpr std::size_t slices = 4000;
    std::vector<double> fine(slices + 1, range.min);
    for (std::size_t n = 1; n < slices; ++n) {
        const double t = static_cast<double>(n) / slices;
        fine[n] = spacing.geometric ? range.min * std::pow(range.max / range.min, t)
                                    : std::lerp(range.min, range.max, t);
    }
    fine.back() = range.max;
    std::vector<double> wanted(slices, HUGE_VAL);
    for (std::size_t n = 0; n < slices && !std::isnan(focus.at); ++n) {
        wanted[n] = focus.width +
                    grading * std::abs(measure(fine[n], spacing) - measure(focus.at, spacing));
    }
    return distribute(fine, wanted, spacing);
}

std::vector<double> respace(std::span<const double> breaks, std::span<const double> pieces,
                            const Spacing& spacing, Interval allowed) {
    std::vector<double> wanted(pieces.size());
    for (std::size_t n = 0; n < pieces.size(); ++n) {
        // An error passes through zero here and there, so an interval answers for its neighbours.
        const double count = std::max({pieces[n], 0.9 * pieces[n > 0 ? n - 1 : n],
                                       0.9 * pieces[n + 1 < pieces.size() ? n + 1 : n]});
        wanted[n] = (measure(breaks[n + 1], spacing) - measure(breaks[n], spacing)) /
                    std::clamp(count, allowed.min, allowed.max);
    }
    return distribute(breaks, wanted, spacing);
}

}  // namespace fluidtab
