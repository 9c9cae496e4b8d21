// The two root finders: a safe one for any rising function, and a quick one inside an interval.
#pragma once

#include "fluidtab/core/lanes.hpp"

namespace fluidtab::core {

template <class Real>
struct ValueAndSlope {
    Real value;
    Real slope;
};

/// Its value is infinite where only the sign is known.
using Residual = ValueAndSlope<double>;

/// Bisection alone narrows a bracket to round-off in about 60 steps.
inline constexpr int max_root_steps = 100;

/// Newton's method inside a bracket. Gives a point in [low, high] where the rising function
/// `residual` is within `tolerance` of zero, jumps over zero, or (at an end) comes closest to it.
/// Near round-off, a step that gains nothing also ends the search. The last call to `residual` was
/// at the point returned, so the caller may keep what that call computed.
template <class Function>
FLUIDTAB_FUNCTION double find_root(Function&& residual, double low, double high, double start,
                                   double tolerance) {
    bool low_tried = false;
    bool high_tried = false;
    double x = start >= low ? min(start, high) : low;
    double last_step = 2 * (high - low);
    double step_before = last_step;
    double last_miss = HUGE_VAL;
    for (int step = 1;; ++step) {
        const Residual at = residual(x);
        const double miss = abs(at.value);
        const bool only_noise = miss <= min(100 * tolerance, 1e-10) && miss > last_miss / 2;
        if (miss <= tolerance || only_noise || step == max_root_steps) {
            return x;
        }
        last_miss = miss;
        if (at.value < 0) {
            low = x;
            low_tried = true;
        } else {
            high = x;
            high_tried = true;
        }

        double next = x - at.value / at.slope;
        if ((next == x && at.slope > 0) || low == high) {
            return x;
        }
        if (next <= low && !low_tried && is_finite(next)) {
            next = low;
        } else if (next >= high && !high_tried && is_finite(next)) {
            next = high;
        } else if (!(next > low && next < high && abs(next - x) < step_before / 2)) {
            next = low > 0 && high > 4 * low ? sqrt(low * high) : low + (high - low) / 2;
            if (!(next > low && next < high)) {
                return x;
            }
        }
        step_before = last_step;
        last_step = abs(next - x);
        x = next;
    }
}

/// The sum of c[n] t^n and its slope, by Estrin's scheme, whose chain of operations is short.
template <class Real>
FLUIDTAB_INLINE ValueAndSlope<Real> quintic(const Real (&c)[6], const Real& t) {
    const Real square = t * t;
    return {
        (c[0] + c[1] * t) + square * ((c[2] + c[3] * t) + square * (c[4] + c[5] * t)),
        (c[1] + 2.0 * c[2] * t) + square * ((3.0 * c[3] + 4.0 * c[4] * t) + square * (5.0 * c[5]))};
}

/// As a share of an interval. The error after a Newton step this small is below round-off.
inline constexpr double last_newton_step = 1e-6;

/// Plain Newton steps on a rising function of the offset in an interval of this width. Returns
/// the lanes that reached a root there. The others hold an offset that may lie in another interval.
template <class Real, class Function>
FLUIDTAB_INLINE LaneSet solve_in_interval(const Function& residual, const Real& width,
                                          LaneSet lanes, Real& offset) {
    constexpr int max_steps = 5;
    constexpr double overlap = 1e-4;  // neighbouring pieces differ by its fifth power
    const Real least_slope = 0.01 / width;
    LaneSet converged = 0;
    ValueAndSlope<Real> at{};
    for (int n = 0; n < max_steps && (lanes & ~converged) != 0; ++n) {
        at = residual(offset);
        // A falling function is given up anyway, and a long step is cut, so that nothing overflows.
        const Real step = at.value / max(at.slope, max(1e-100, least_slope * abs(at.value)));
        offset = offset - step;
        converged = n > 0 ? where(abs(step) <= last_newton_step * width) : 0;
    }
    return lanes & converged & where(at.slope > 0.0) &
           where(abs(offset - 0.5 * width) <= (0.5 + overlap) * width);
}

}  // namespace fluidtab::core
