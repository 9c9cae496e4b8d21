// Coarse tables that start an iteration.
#pragma once

#include "fluidtab/core/axis.hpp"

namespace fluidtab::core {

/// One line of floats for each break of one axis, with a value at each break of another.
struct GuessTable {
    static constexpr std::size_t window = 16;  ///< floats in a cache line

    Array<float> values;
    /// For rising lines: values `window`, 2 `window`, ... of each, filled up to whole windows with
    /// the last.
    Array<float> summary;
    std::size_t summary_line = 0;  ///< floats per line

    template <class Visitor>
    void for_each_array(Visitor& visit) {
        visit(values);
        visit(summary);
    }
};

namespace detail {

// A line between two of a table's own.
struct GuessLine {
    const float* near;
    const float* far;
    float fraction;

    FLUIDTAB_INLINE float operator[](std::size_t n) const {
        return near[n] + fraction * (far[n] - near[n]);
    }

    // How many of the `count` values from `first` on come before the first one above `target`.
    FLUIDTAB_INLINE std::size_t count_up_to(float target, std::size_t first,
                                            std::size_t count) const {
#if FLUIDTAB_VECTOR_WIDTH > 2
        if (count == GuessTable::window) {
            const auto above = [&](std::size_t n) {
                const __m256 start = _mm256_loadu_ps(near + n);
                const __m256 line = start + fraction * (_mm256_loadu_ps(far + n) - start);
                return static_cast<LaneSet>(
                    _mm256_movemask_ps(_mm256_cmp_ps(line, _mm256_set1_ps(target), _CMP_GT_OQ)));
            };
            return static_cast<std::size_t>(
                first_lane(above(first) | above(first + 8) << 8 | 1U << 16));
        }
#endif
        std::size_t low = 0;
        for (std::size_t left = count + 1; left > 1; left -= left / 2) {
            low +=
                left / 2 * static_cast<std::size_t>((*this)[first + low + left / 2 - 1] <= target);
        }
        return low;
    }
};

}  // namespace detail

/// A GuessTable with its axes: one line for each break `across`.
struct InitialGuess {
    const Axis& across;
    const Axis& along;
    const GuessTable& table;

    /// The bilinear interpolant.
    template <class Real>
    FLUIDTAB_INLINE Real value(const Coordinate<Real>& a, const Coordinate<Real>& b) const {
        const auto corner = [&](std::size_t i, std::size_t j) {
            return gather<Real>([&](int n) -> double {
                return table
                    .values[(a.interval_of(n) + i) * along.knots.size + b.interval_of(n) + j];
            });
        };
        const Real t = b.offset / b.width;
        const Real near = corner(0, 0) + t * (corner(0, 1) - corner(0, 0));
        const Real far = corner(1, 0) + t * (corner(1, 1) - corner(1, 0));
        return near + a.offset / a.width * (far - near);
    }

    /// For rising lines: where the interpolant reaches `target`, or the nearer end.
    template <class Real>
    FLUIDTAB_INLINE Coordinate<Real> search(const Coordinate<Real>& at, const Real& target) const {
        constexpr std::size_t window = GuessTable::window;
        const Real fraction = at.offset / at.width;
        const auto line = [&](const Array<float>& lines, std::size_t size, int n) {
            const float* near = &lines[at.interval_of(n) * size];
            return detail::GuessLine{near, near + size, static_cast<float>(lane(fraction, n))};
        };
        const std::size_t size = along.knots.size;
        const std::size_t inner = size - 2;  // the values between a line's ends
        const std::size_t count = inner < window ? inner : window;

        // Two loops, so that the lanes' loads overlap.
        std::size_t passed[lane_count<Real>];
        for (int n = 0; n < lane_count<Real>; ++n) {
            const detail::GuessLine summary = line(table.summary, table.summary_line, n);
            std::size_t windows = 0;
            for (std::size_t first = 0; first < table.summary_line; first += window) {
                windows += summary.count_up_to(static_cast<float>(lane(target, n)), first, window);
            }
            passed[n] = windows * window < inner - count ? windows * window : inner - count;
        }
        Coordinate<Real> found;
        alignas(64) double ends[lane_count<Real>][2];
        for (int n = 0; n < lane_count<Real>; ++n) {
            const detail::GuessLine values = line(table.values, size, n);
            const std::size_t interval =
                passed[n] +
                values.count_up_to(static_cast<float>(lane(target, n)), passed[n] + 1, count);
            found.set_interval(n, interval);
            ends[n][0] = values[interval];
            ends[n][1] = values[interval + 1];
        }
        const Real start = gather<Real>([&](int n) { return ends[n][0]; });
        const Real rise = gather<Real>([&](int n) { return ends[n][1]; }) - start;
        measure(along, found);
        found.offset = min(max((target - start) / max(rise, 1e-100), 0.0), 1.0) * found.width;
        return found;
    }
};

}  // namespace fluidtab::core
