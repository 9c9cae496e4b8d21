// Numbers that carry their derivatives by two coordinates, so that every derivative a table
// gives is the exact one of the value it gives.
#pragma once

#include <cmath>

#include "fluidtab/state.hpp"

namespace fluidtab {

struct Dual {
    double value = no_value;
    double dx = no_value;
    double dy = no_value;
};

constexpr Dual constant(double value) { return {value, 0, 0}; }

/// f(a), given f and its slope at a's value.
constexpr Dual chain(double value, double slope, Dual a) {
    return {value, slope * a.dx, slope * a.dy};
}

/// f(x, y) with derivatives by x and y, rewritten in the coordinates that x and y depend on.
constexpr Dual compose(Dual f, Dual x, Dual y) {
    return {f.value, f.dx * x.dx + f.dy * y.dx, f.dx * x.dy + f.dy * y.dy};
}

constexpr Dual operator+(Dual a, Dual b) { return {a.value + b.value, a.dx + b.dx, a.dy + b.dy}; }
constexpr Dual operator-(Dual a, Dual b) { return {a.value - b.value, a.dx - b.dx, a.dy - b.dy}; }
constexpr Dual operator*(double a, Dual b) { return chain(a * b.value, a, b); }
constexpr Dual operator*(Dual a, Dual b) {
    return compose({a.value * b.value, b.value, a.value}, a, b);
}
constexpr Dual operator/(double a, Dual b) {
    const double inverse = 1 / b.value;
    return chain(a * inverse, -a * inverse * inverse, b);
}
constexpr Dual operator/(Dual a, Dual b) { return a * (1.0 / b); }

inline Dual abs(Dual a) { return a.value < 0 ? -1.0 * a : a; }
inline Dual exp(Dual a) {
    const double power = std::exp(a.value);
    return chain(power, power, a);
}
inline Dual sqrt(Dual a) {
    const double root = std::sqrt(a.value);
    return chain(root, 0.5 / root, a);
}

/// d(of)/d(by) with `held` constant, as a ratio of Jacobians.
constexpr double partial(Dual of, Dual by, Dual held) {
    return (of.dx * held.dy - of.dy * held.dx) / (by.dx * held.dy - by.dy * held.dx);
}

/// The lever rule: `liquid` at Q = 0, `vapour` at Q = 1.
template <class Real>
constexpr Real mix(Real liquid, Real vapour, Real Q) {
    return liquid + Q * (vapour - liquid);
}

}  // namespace fluidtab
