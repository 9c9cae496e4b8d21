// Newton's method inside a bracket.
#pragma once

#include <algorithm>
#include <cmath>

namespace fluidtab::spline {

struct Residual {
    double value;  ///< infinite where only the sign is known
    double slope;
};

/// Bisection alone narrows a bracket to round-off in about 60 steps.
inline constexpr int max_root_steps = 100;

/// A point in [low, high] where the rising function `residual` is within `tolerance` of zero,
/// jumps over zero, or (at an end) comes closest to it. Near round-off, a step that gains nothing
/// also ends the search. The last call to `residual` was at the point returned, so the caller may
/// keep what that call computed.
template <class Function>
double find_root(Function&& residual, double low, double high, double start, double tolerance) {
    bool low_tried = false;
    bool high_tried = false;
    double x = start >= low ? std::min(start, high) : low;
    double last_step = 2 * (high - low);
    double step_before = last_step;
    double last_miss = HUGE_VAL;
    for (int step = 1;; ++step) {
        const Residual at = residual(x);
        const double miss = std::abs(at.value);
        const bool only_noise = miss <= std::min(100 * tolerance, 1e-10) && miss > last_miss / 2;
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
        if (next <= low && !low_tried && std::isfinite(next)) {
            next = low;
        } else if (next >= high && !high_tried && std::isfinite(next)) {
            next = high;
        } else if (!(next > low && next < high && std::abs(next - x) < step_before / 2)) {
            next = low > 0 && high > 4 * low ? std::sqrt(low * high) : low + (high - low) / 2;
            if (!(next > low && next < high)) {
                return x;
            }
        }
        step_before = last_step;
        last_step = std::abs(next - x);
        x = next;
    }
}

}  // namespace fluidtab::spline
