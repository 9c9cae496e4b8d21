#include "studies/flow/nozzle/characteristics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/text.hpp"

namespace fluidtab::flow {
namespace {

constexpr double speed_tolerance = 1e-9;  // relative
constexpr double rough_tolerance = 1e-4;  // for a table whose speed of sound jumps between cells
constexpr int max_sweeps = 60;

struct Vector {
    double x;
    double y;

    friend Vector mean(Vector a, Vector b) { return {(a.x + b.x) / 2, (a.y + b.y) / 2}; }
    friend double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }
    friend double cross(Vector a, Vector b) { return a.x * b.y - a.y * b.x; }
};

struct Directions {
    Vector plus;
    Vector minus;
    double V_squared;
};

Directions directions_at(const NetPoint& at, double c) {
    const double V_squared = at.u * at.u + at.v * at.v;
    // The floor keeps the two families apart at the sonic point.
    const double beta = std::sqrt(std::max(V_squared / (c * c) - 1, 1e-12));
    return {{at.u * beta - at.v, at.v * beta + at.u},
            {at.u * beta + at.v, at.v * beta - at.u},
            V_squared};
}

Directions between(const Directions& a, const Directions& b) {
    return {mean(a.plus, b.plus), mean(a.minus, b.minus), (a.V_squared + b.V_squared) / 2};
}

// normal . (u, v) = value, for the velocity at the end of a step.
struct Compatibility {
    Vector normal;
    double value;
};

// `source` is delta V^2 t. Over the step, v / y is taken as the mean v over the mean y, which
// stays finite on the axis.
Compatibility compatibility(const NetPoint& from, Vector other_family, double source, double y) {
    const double k = source == 0 ? 0 : source / (from.y + y);
    return {{other_family.x, other_family.y - k}, dot(other_family, {from.u, from.v}) + k * from.v};
}

// Where the C- characteristic from `a` meets the C+ one from `b`.
NetPoint crossing(const NetPoint& a, const Directions& from_a, const NetPoint& b,
                  const Directions& from_b, double delta) {
    const Vector gap{b.x - a.x, b.y - a.y};
    const double per_area = 1 / cross(from_a.minus, from_b.plus);
    const double t_a = cross(gap, from_b.plus) * per_area;
    const double t_b = cross(gap, from_a.minus) * per_area;
    const double y = a.y + t_a * from_a.minus.y;
    const Compatibility one = compatibility(a, from_a.plus, delta * from_a.V_squared * t_a, y);
    const Compatibility two = compatibility(b, from_b.minus, delta * from_b.V_squared * t_b, y);
    const double per_determinant = 1 / cross(one.normal, two.normal);
    return {a.x + t_a * from_a.minus.x, y,
            (one.value * two.normal.y - two.value * one.normal.y) * per_determinant,
            (two.value * one.normal.x - one.value * two.normal.x) * per_determinant};
}

NetPoint on_axis(const NetPoint& a, const Directions& from_a, double delta) {
    const double t = -a.y / from_a.minus.y;
    const Compatibility along = compatibility(a, from_a.plus, delta * from_a.V_squared * t, 0);
    return {a.x + t * from_a.minus.x, 0, along.value / along.normal.x, 0};
}

std::string net_place(const NetPoint& point) {
    return "x = " + short_text(point.x) + " m, y = " + short_text(point.y) + " m";
}

// Whether to sweep again after a relative `change`.
bool unsettled(double change, int sweep, const NetPoint& start) {
    if (std::isnan(change) || (sweep == max_sweeps && change > rough_tolerance)) {
        throw RequestError("the characteristic from " + net_place(start) +
                           " has no solution; try more points, or a rounder throat");
    }
    return change > speed_tolerance && sweep < max_sweeps;
}

}  // namespace

void Characteristics::settle(NetLine& line) const {
    const FluidState& total = isentrope_.total();
    std::vector<double> h(line.size());
    for (std::size_t n = 0; n < h.size(); ++n) {
        const NetPoint& point = line.points[n];
        h[n] = total.h - (point.u * point.u + point.v * point.v) / 2;
    }
    Fluid& fluid = isentrope_.fluid();
    if (const std::size_t n = fluid.expand(line.states, h.data(), total.s); n < h.size()) {
        throw fluid.refusal().at(net_place(line.points[n]));
    }
}

// The trapezoidal rule. Each sweep takes its coefficients from the one before, so that the fluid
// is asked for a whole line at once.
void Characteristics::trace(NetLine& line, const NetLine& previous, std::size_t first,
                            bool to_axis) const {
    const double delta = axisymmetric_ ? 1 : 0;
    const std::size_t crossings = previous.size() - first;
    std::vector<Directions> crossed(crossings);
    for (std::size_t n = 0; n < crossings; ++n) {
        crossed[n] = directions_at(previous.points[first + n], previous.states[first + n].c);
    }
    const auto skipped = static_cast<std::ptrdiff_t>(first);
    line.points.insert(line.points.end(), previous.points.begin() + skipped, previous.points.end());
    line.states.reserve(crossings + 2);
    line.states.insert(line.states.end(), previous.states.begin() + skipped, previous.states.end());
    if (to_axis) {
        line.add(previous.points.back(), previous.states.back());
    }

    std::vector<Directions> own(line.size());
    for (int sweep = 1;; ++sweep) {
        for (std::size_t n = 0; n < line.size(); ++n) {
            own[n] = directions_at(line.points[n], line.states[n].c);
        }
        double change = 0;
        for (std::size_t n = 1; n < line.size(); ++n) {
            const Directions along = between(own[n - 1], own[n]);
            const NetPoint point =
                n <= crossings ? crossing(line.points[n - 1], along, previous.points[first + n - 1],
                                          between(crossed[n - 1], own[n]), delta)
                               : on_axis(line.points[n - 1], along, delta);
            change += std::abs(point.u - line.points[n].u) + std::abs(point.v - line.points[n].v);
            line.points[n] = point;
        }
        const double scale = std::sqrt(own[0].V_squared) * static_cast<double>(line.size());
        const bool again = unsettled(change / scale, sweep, line.points[0]);
        settle(line);
        if (!again) {
            return;
        }
    }
}

// The C+ characteristic that reaches the wall point has its foot on the previous line.
NetLine Characteristics::from_wall(double x, double y, double angle,
                                   const NetLine& previous) const {
    const Vector tangent{std::cos(angle), std::sin(angle)};
    double V = std::hypot(previous.points[0].u, previous.points[0].v);
    NetLine line;
    line.add({x, y, V * tangent.x, V * tangent.y}, previous.states[0]);
    Directions at_foot = directions_at(previous.points[0], previous.states[0].c);
    std::size_t below = 1;
    for (int sweep = 1;; ++sweep) {
        const Directions step = between(at_foot, directions_at(line.points[0], line.states[0].c));
        const auto side = [&](std::size_t n) {
            return cross(step.plus, {previous.points[n].x - x, previous.points[n].y - y});
        };
        for (below = 1; below + 1 < previous.size() && side(below) > 0;) {
            ++below;
        }
        const double f = side(below - 1) / (side(below - 1) - side(below));
        const NetPoint& a = previous.points[below - 1];
        const NetPoint& b = previous.points[below];
        const NetPoint foot{a.x + f * (b.x - a.x), a.y + f * (b.y - a.y), a.u + f * (b.u - a.u),
                            a.v + f * (b.v - a.v)};
        at_foot = directions_at(
            foot, std::lerp(previous.states[below - 1].c, previous.states[below].c, f));
        const double t = dot({x - foot.x, y - foot.y}, step.plus) / dot(step.plus, step.plus);
        const Compatibility along =
            compatibility(foot, step.minus, axisymmetric_ ? step.V_squared * t : 0, y);
        const double next = along.value / dot(along.normal, tangent);
        const bool again = unsettled(std::abs(next / V - 1), sweep, line.points[0]);
        V = next;
        line.points[0] = {x, y, V * tangent.x, V * tangent.y};
        settle(line);
        if (!again) {
            break;
        }
    }
    trace(line, previous, below, true);
    return line;
}

Characteristics::Crossing Characteristics::flow_across(const NetLine& line, std::size_t n) const {
    const NetPoint& a = line.points[n - 1];
    const NetPoint& b = line.points[n];
    const auto through = [&](std::size_t end) {
        const NetPoint& at = line.points[end];
        return (axisymmetric_ ? std::numbers::pi * at.y : 1) * line.states[end].rho *
               (at.u * (b.y - a.y) - at.v * (b.x - a.x));
    };
    return {through(n - 1), through(n)};
}

double Characteristics::mass_flow(const NetLine& line) const {
    double sum = 0;
    for (std::size_t n = 1; n < line.size(); ++n) {
        sum += flow_across(line, n).whole();
    }
    return sum;
}

}  // namespace fluidtab::flow
