// The phase test and the lever rule for the states of a block that may be two-phase.
#include <algorithm>

#include "table/spline/block.hpp"

namespace fluidtab {
namespace {

using spline::BlockRow;
using spline::Slot;

constexpr int max_newton_steps = 5;
// After a step this small, relative to x, the next would be below round-off.
constexpr double last_dome_step = 2e-8;

// One tie line for each of a list of states. Rows are indexed by the place in the list.
struct TieLines {
    alignas(64) std::array<BlockRow, 2 * spline::lanes> rows;
    alignas(64) BlockRow x;
    double pc = 0;

    void evaluate(const Chart& chart, std::size_t count) {
        const Saturation& saturation = *chart.saturation();
        pc = saturation.pc();
        std::array<std::uint32_t, spline::block_size> intervals;
        BlockRow offsets;
        for (std::size_t n = 0; n < count; ++n) {
            const spline::Place place = saturation.axis().locate(x[n]);
            intervals[n] = place.interval;
            offsets[n] = place.offset;
        }
        chart.surface().kernels().curve(saturation.curves(), intervals.data(), offsets, count,
                                        rows.data());
    }

    SaturatedPhase<double> phase(std::size_t first_row, std::size_t n) const {
        return {rows[first_row][n], rows[first_row + 1][n], rows[first_row + 2][n],
                rows[first_row + 3][n]};
    }
    TieLine<double> at(std::size_t n) const {
        return {Saturation::pressure(x[n], pc), phase(0, n), phase(4, n)};
    }
    TieLine<double> slope(std::size_t n) const {
        return {2 * pc * (1 - x[n]), phase(8, n), phase(12, n)};
    }
};

// The mixtures on those tie lines.
struct Mixtures {
    alignas(64) std::array<BlockRow, channel::count> channels;
    alignas(64) BlockRow Q;

    void file(std::size_t n, Slot slot, Block& block) const {
        const double inside = std::min(Q[n], 1 - Q[n]);
        if (inside > block.line_margin) {
            for (std::size_t row = 0; row < channel::count; ++row) {
                block.channels[row][slot] = channels[row][n];
            }
            block.Q[slot] = Q[n];
            block.dome.add(slot);
        } else {
            (inside < -block.line_margin ? block.cut : block.leftover).add(slot);
        }
    }
};

void split_by_pressure(const Chart& chart, const Slots& candidates, Block& block) {
    const Saturation& saturation = *chart.saturation();
    Slots spanned;
    TieLines lines;
    BlockRow h;
    for (const Slot slot : candidates) {
        if (saturation.spans(block.x[slot])) {
            lines.x[spanned.size] = block.x[slot];
            h[spanned.size] = block.y[slot];
            spanned.add(slot);
        } else {
            (saturation.beneath(block.x[slot], block.y[slot]) ? block.leftover : block.cut)
                .add(slot);
        }
    }
    const std::size_t count = spanned.size;
    for (std::size_t n = 0; n < count; ++n) {
        lines.x[n] = Saturation::coordinate(lines.x[n], saturation.pc());
    }
    lines.evaluate(chart, count);

    Mixtures mixtures;
    for (std::size_t n = 0; n < count; ++n) {
        const TieLine<double> at = lines.at(n);
        const double Q = (h[n] - at.liquid.h) / (at.vapour.h - at.liquid.h);
        mixtures.Q[n] = Q;
        mixtures.channels[channel::T][n] = mix(at.liquid.T, at.vapour.T, Q);
        mixtures.channels[channel::rho_or_p][n] = 1 / mix(at.liquid.v, at.vapour.v, Q);
        mixtures.channels[channel::s][n] = mix(at.liquid.s, at.vapour.s, Q);
        mixtures.channels[channel::c][n] = equilibrium_sound_speed(at, lines.slope(n), Q);
    }
    for (std::size_t n = 0; n < count; ++n) {
        mixtures.file(n, spanned[n], block);
    }
}

// Newton's method on the tie line, for all states together. The last step is applied to the
// outputs to first order, which saves evaluating the curves once more.
void split_by_density(const Chart& chart, const Slots& candidates, Block& block) {
    const Saturation& saturation = *chart.saturation();
    Slots active = candidates;
    TieLines lines;
    BlockRow v;
    BlockRow u;
    for (std::size_t n = 0; n < active.size; ++n) {
        const Slot slot = active[n];
        lines.x[n] = chart.tie_line_start(block.spots[slot]);
        v[n] = 1 / block.x[slot];
        u[n] = block.y[slot];
    }

    for (int iteration = 0; iteration < max_newton_steps && active.size > 0; ++iteration) {
        const std::size_t count = active.size;
        lines.evaluate(chart, count);
        Mixtures mixtures;
        BlockRow steps;
        BlockRow excess_slopes;
        BlockRow dQ_dx;
        for (std::size_t n = 0; n < count; ++n) {
            const TieLine<double> at = lines.at(n);
            const TieLine<double> slope = lines.slope(n);
            const TieFit fit(at, slope, v[n], u[n]);
            const double step = -fit.excess / fit.excess_slope;
            const double Q = fit.Q + fit.dQ_dx * step;
            const auto moved = [&](double SaturatedPhase<double>::*member) {
                return mix(at.liquid.*member + slope.liquid.*member * step,
                           at.vapour.*member + slope.vapour.*member * step, Q);
            };
            steps[n] = step;
            excess_slopes[n] = fit.excess_slope;
            dQ_dx[n] = fit.dQ_dx;
            mixtures.Q[n] = Q;
            mixtures.channels[channel::T][n] = moved(&SaturatedPhase<double>::T);
            mixtures.channels[channel::rho_or_p][n] = at.p + slope.p * step;
            mixtures.channels[channel::s][n] = moved(&SaturatedPhase<double>::s);
            mixtures.channels[channel::c][n] = equilibrium_sound_speed(at, slope, fit.Q);
        }

        active.size = 0;
        for (std::size_t n = 0; n < count; ++n) {
            const Slot slot = active[n];
            const double x = lines.x[n] + steps[n];
            const double Q = mixtures.Q[n] - dQ_dx[n] * steps[n];  // before the step
            const bool beyond =
                Q > 1 + block.line_margin || (Q < -block.line_margin && dQ_dx[n] < 0);
            if (excess_slopes[n] > 0 && steps[n] > 0 && beyond) {
                block.cut.add(slot);  // see TieFit::shows_single_phase
            } else if (!(excess_slopes[n] > 0 && x >= saturation.bottom() &&
                         x <= Saturation::top)) {
                block.leftover.add(slot);
            } else if (std::abs(steps[n]) <= last_dome_step * std::min(x, 1 - x)) {
                mixtures.file(n, slot, block);
            } else {
                lines.x[active.size] = x;
                v[active.size] = v[n];
                u[active.size] = u[n];
                active.add(slot);
            }
        }
    }
    for (const Slot slot : active) {
        block.leftover.add(slot);
    }
}

}  // namespace

void split_phases(const Chart& chart, const Slots& candidates, Block& block) noexcept {
    if (chart.saturation() == nullptr) {
        for (const Slot slot : candidates) {
            block.cut.add(slot);
        }
    } else if (chart.surface().over_pressure()) {
        split_by_pressure(chart, candidates, block);
    } else {
        split_by_density(chart, candidates, block);
    }
}

}  // namespace fluidtab
