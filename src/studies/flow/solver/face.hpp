// The inviscid flux through one face, per unit of area.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace fluidtab::flow {

/// Mass, momentum along x and y, and energy.
using Quartet = std::array<double, 4>;

struct Normal {
    double x;
    double y;
};

struct Primitive {
    double rho;
    double vx;
    double vy;
    double u;
    double p;
    double c;

    double speed_along(Normal n) const { return vx * n.x + vy * n.y; }
    /// rho H, the total enthalpy in a unit of volume
    double enthalpy() const { return rho * (u + (vx * vx + vy * vy) / 2) + p; }

    Quartet flux(Normal n) const {
        const double w = speed_along(n);
        return {rho * w, rho * w * vx + p * n.x, rho * w * vy + p * n.y, w * enthalpy()};
    }
};

/// Roe's flux for any fluid. The jump splits into two acoustic waves, of the strengths
/// (dp +- rho c dw) / (2 c^2), and a remainder that travels with the flow. With Roe's averages of
/// rho, velocity and H, the three add up to the jump in flux whatever c is, so no derivative of
/// the pressure is needed, and a contact at rest stays sharp.
///
/// The remainder is damped as if it travelled at `least_mach` or faster. Faces that cut through a
/// shock need that, or the shock breaks up into a carbuncle.
inline Quartet roe_flux(const Primitive& left, const Primitive& right, Normal n,
                        double least_mach = 0) {
    const double rho = std::sqrt(left.rho * right.rho);
    const double per_sum = 1 / (left.rho + rho);
    const double a = left.rho * per_sum;  // the weight of the left side
    const double b = 1 - a;
    const double vx = a * left.vx + b * right.vx;
    const double vy = a * left.vy + b * right.vy;
    const double c = a * left.c + b * right.c;
    const double w = vx * n.x + vy * n.y;
    const double per_both = 1 / (c * rho);
    const double per_c = rho * per_both;
    const double H = per_sum * (left.enthalpy() + right.enthalpy() * left.rho * c * per_both);

    // Harten's rounding of |speed| near zero, which rules out expansion shocks.
    const auto rounded = [&](double speed) {
        const double gap = std::max(0.1 * c - std::abs(speed), 0.0);
        return std::abs(speed) + 5 * gap * gap * per_c;
    };
    const double dp = right.p - left.p;
    const double push = rho * c * (right.speed_along(n) - left.speed_along(n));
    const double drift = std::max(std::abs(w), least_mach * c);
    const double fast = (rounded(w + c) - drift) * (dp + push) * per_c * per_c / 2;
    const double slow = (rounded(w - c) - drift) * (dp - push) * per_c * per_c / 2;
    const double both = fast + slow;
    const double either = (fast - slow) * c;
    const Quartet dissipation{
        drift * (right.rho - left.rho) + both,
        drift * (right.rho * right.vx - left.rho * left.vx) + both * vx + either * n.x,
        drift * (right.rho * right.vy - left.rho * left.vy) + both * vy + either * n.y,
        drift * (right.enthalpy() - left.enthalpy() - dp) + both * H + either * w};

    const Quartet from_left = left.flux(n);
    const Quartet from_right = right.flux(n);
    const auto part = [&](int k) { return (from_left[k] + from_right[k] - dissipation[k]) / 2; };
    return {part(0), part(1), part(2), part(3)};
}

/// The face is between `b` and `c`, in a row of four cells. `sensor` is the larger of their
/// |second difference of p| / sum. The dissipation acts on rho H, and so keeps H uniform.
inline Quartet jst_flux(const Primitive& a, const Primitive& b, const Primitive& c,
                        const Primitive& d, double sensor, Normal n) {
    constexpr double k2 = 0.5;
    constexpr double k4 = 0.02;
    const double radius = (std::abs(b.speed_along(n)) + b.c + std::abs(c.speed_along(n)) + c.c) / 2;
    const double second = radius * k2 * sensor;
    const double fourth = radius * std::max(k4 - k2 * sensor, 0.0);
    const Quartet from_b = b.flux(n);
    const Quartet from_c = c.flux(n);
    const auto part = [&](int k, auto of) {
        return (from_b[k] + from_c[k]) / 2 - (second + 3 * fourth) * (of(c) - of(b)) +
               fourth * (of(d) - of(a));
    };
    return {part(0, [](const Primitive& cell) { return cell.rho; }),
            part(1, [](const Primitive& cell) { return cell.rho * cell.vx; }),
            part(2, [](const Primitive& cell) { return cell.rho * cell.vy; }),
            part(3, [](const Primitive& cell) { return cell.enthalpy(); })};
}

/// The limited change over half a cell, from the differences to its two neighbours. It is smooth,
/// so steady flows converge; differences well below `scale` / 1000 are not limited.
inline double van_albada(double before, double after, double scale) {
    const double floor = 1e-6 * scale * scale;
    return (before * after + floor) * (before + after) /
           (2 * (before * before + after * after) + 4 * floor);
}

}  // namespace fluidtab::flow
