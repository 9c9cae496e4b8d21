// The textbook evaluation of B-splines, in extended precision, as the reference for the kernels.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "base/spline_basis.hpp"
#include "support/random.hpp"

namespace fluidtab::test {

using Numbers = std::vector<long double>;

/// The spline with these coefficients on clamped knots, or its slope, at x.
inline long double de_boor(const std::vector<double>& breaks, Numbers coefficients, double x,
                           bool slope = false) {
    std::size_t degree = spline::degree;
    Numbers knots(degree, breaks.front());
    knots.insert(knots.end(), breaks.begin(), breaks.end());
    knots.insert(knots.end(), degree, breaks.back());
    std::size_t span = degree;
    while (span + 1 < coefficients.size() && x >= knots[span + 1]) {
        ++span;
    }

    if (slope) {  // a spline of one degree less, on the same knots
        for (std::size_t n = span; n > span - degree; --n) {
            coefficients[n] = static_cast<long double>(degree) *
                              (coefficients[n] - coefficients[n - 1]) /
                              (knots[n + degree] - knots[n]);
        }
        --degree;
    }
    for (std::size_t level = 1; level <= degree; ++level) {
        for (std::size_t n = span; n >= span - degree + level; --n) {
            const long double share = (x - knots[n]) / (knots[n + degree + 1 - level] - knots[n]);
            coefficients[n] = (1 - share) * coefficients[n - 1] + share * coefficients[n];
        }
    }
    return coefficients[span];
}

/// Neighbouring intervals differ in width by up to a hundred times.
inline std::vector<double> uneven_breaks(Random& random, std::size_t intervals, double start,
                                         double width) {
    std::vector<double> breaks{start};
    while (breaks.size() <= intervals) {
        breaks.push_back(breaks.back() + width * random.log_uniform(0.1, 10));
    }
    return breaks;
}

}  // namespace fluidtab::test
