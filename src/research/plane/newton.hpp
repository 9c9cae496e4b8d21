// What the careful inversion and the lanes' plain one have in common.
#pragma once

#include "research/plane/layout.hpp"

namespace fluidtab::plane {

/// After a step this short, one more, taken to first order, leaves only round-off.
inline constexpr double converged_step = 3e-8;
/// The read after a step this short is usually the last.
inline constexpr double nearly_converged_step = 2e-4;
inline constexpr double longest_step = 0.3;

inline double length(Coordinates step) { return std::abs(step.x) + std::abs(step.y); }

/// The step that takes these misses out of `a` and `b`, by their slopes.
inline Coordinates newton_step(const Dual& a, const Dual& b, double a_miss, double b_miss) {
    const double inverse = 1 / (a.dx * b.dy - a.dy * b.dx);
    return {(b_miss * a.dy - a_miss * b.dy) * inverse, (a_miss * b.dx - b_miss * a.dx) * inverse};
}

/// The query's value of `property`, and its other value. The property is one of its pair.
inline std::array<double, 2> given_and_other(const Query& query, Property property) {
    return query.pair.first == property ? std::array{query.first, query.second}
                                        : std::array{query.second, query.first};
}

}  // namespace fluidtab::plane
