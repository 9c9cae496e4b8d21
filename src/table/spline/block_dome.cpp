// The phase test and the lever rule for the states of a block that may be two-phase.
#include <algorithm>
#include <utility>

#include "spline/wide_loop.hpp"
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

// The mixtures on those tie lines. With all rows in one object, the compiler sees that none
// overlap, and can vectorise the loops.
struct Mixtures : TieLines {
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

struct MixturesByPressure : Mixtures {
    alignas(64) BlockRow h;

    void apply_lever_rule(std::size_t count) {
        for (std::size_t n = 0; n < count; ++n) {
            const TieLine<double> line = at(n);
            const double quality = (h[n] - line.liquid.h) / (line.vapour.h - line.liquid.h);
            Q[n] = quality;
            channels[channel::T][n] = mix(line.liquid.T, line.vapour.T, quality);
            channels[channel::rho_or_p][n] = 1 / mix(line.liquid.v, line.vapour.v, quality);
            channels[channel::s][n] = mix(line.liquid.s, line.vapour.s, quality);
            channels[channel::c][n] = equilibrium_sound_speed(line, slope(n), quality);
        }
    }
};

void split_by_pressure(const Chart& chart, const Slots& candidates, Block& block) {
    const Saturation& saturation = *chart.saturation();
    Slots spanned;
    MixturesByPressure mixtures;
    for (const Slot slot : candidates) {
        if (saturation.spans(block.x[slot])) {
            mixtures.x[spanned.size] = block.x[slot];
            mixtures.h[spanned.size] = block.y[slot];
            spanned.add(slot);
        } else {
            (saturation.beneath(block.x[slot], block.y[slot]) ? block.leftover : block.cut)
                .add(slot);
        }
    }
    const std::size_t count = spanned.size;
    for (std::size_t n = 0; n < count; ++n) {
        mixtures.x[n] = Saturation::coordinate(mixtures.x[n], saturation.pc());
    }
    mixtures.evaluate(chart, count);
    spline::run_wide(chart.surface().kernels(),
                     [&mixtures, count] { mixtures.apply_lever_rule(count); });
    for (std::size_t n = 0; n < count; ++n) {
        mixtures.file(n, spanned[n], block);
    }
}

// Newton's method on the tie line. Each step is applied to the outputs to first order, which
// saves evaluating the curves once more after the last.
struct MixturesByDensity : Mixtures {
    enum Verdict : std::uint8_t { go_on, one_phase, astray, found };

    alignas(64) BlockRow v;
    alignas(64) BlockRow u;
    alignas(64) BlockRow verdicts;  // as doubles, to share the vectors' width

    void take_step(std::size_t count, double bottom, double margin) {
        for (std::size_t n = 0; n < count; ++n) {
            const TieLine<double> line = at(n);
            const TieLine<double> rise = slope(n);
            const TieFit fit(line, rise, v[n], u[n]);
            const double step = -fit.excess / fit.excess_slope;
            const double quality = fit.Q + fit.dQ_dx * step;
            const auto moved = [&](double SaturatedPhase<double>::*member) {
                return mix(line.liquid.*member + rise.liquid.*member * step,
                           line.vapour.*member + rise.vapour.*member * step, quality);
            };
            Q[n] = quality;
            channels[channel::T][n] = moved(&SaturatedPhase<double>::T);
            channels[channel::rho_or_p][n] = line.p + rise.p * step;
            channels[channel::s][n] = moved(&SaturatedPhase<double>::s);
            channels[channel::c][n] = equilibrium_sound_speed(line, rise, fit.Q);

            // Later lines overrule earlier ones. For one_phase, see TieFit::shows_single_phase.
            const double next = x[n] + step;
            const auto verdict_if = [](bool condition, Verdict verdict, double otherwise) {
                return condition ? static_cast<double>(verdict) : otherwise;
            };
            double verdict = verdict_if(std::abs(step) <= last_dome_step * std::min(next, 1 - next),
                                        found, go_on);
            verdict = verdict_if(!(std::min(next - bottom, Saturation::top - next) >= 0), astray,
                                 verdict);
            const double beyond = std::max(fit.Q - 1, fit.dQ_dx < 0 ? -fit.Q : 0);
            verdict = verdict_if(std::min(step, beyond - margin) > 0, one_phase, verdict);
            verdicts[n] = verdict_if(!(fit.excess_slope > 0), astray, verdict);
            x[n] = next;
        }
    }

    // Files the states that are decided, and moves the others to the front.
    void sift(Slots& active, Block& block) {
        Slots decided;  // places in `active`
        for (std::size_t n = 0; n < active.size; ++n) {
            decided.add_if(verdicts[n] != double{go_on}, n);
        }
        for (const Slot n : decided) {
            if (verdicts[n] == double{found}) {
                file(n, active[n], block);
            } else {
                (verdicts[n] == double{one_phase} ? block.cut : block.leftover).add(active[n]);
            }
        }
        const std::size_t count = decided.size > 0 ? std::exchange(active.size, 0) : 0;
        for (std::size_t n = 0; n < count; ++n) {
            x[active.size] = x[n];
            v[active.size] = v[n];
            u[active.size] = u[n];
            active.add_if(verdicts[n] == double{go_on}, active[n]);
        }
    }
};

void split_by_density(const Chart& chart, const Slots& candidates, Block& block) {
    // Two loops, or each state's loads would wait to learn where the last was filed.
    std::array<bool, spline::block_size> liquid;
    for (std::size_t n = 0; n < candidates.size; ++n) {
        const Slot slot = candidates[n];
        liquid[n] =
            block.cells[slot] != 0 && chart.liquid_line().proves_liquid(
                                          block.x[slot] * (1 - block.line_margin), block.y[slot]);
    }
    Slots active;
    for (std::size_t n = 0; n < candidates.size; ++n) {
        block.cut.add_if(liquid[n], candidates[n]);
        active.add_if(!liquid[n], candidates[n]);
    }
    MixturesByDensity mixtures;
    for (std::size_t n = 0; n < active.size; ++n) {
        const Slot slot = active[n];
        mixtures.x[n] = chart.tie_line_start(block.spots[slot]);
        mixtures.v[n] = 1 / block.x[slot];
        mixtures.u[n] = block.y[slot];
    }

    const double bottom = chart.saturation()->bottom();
    for (int iteration = 0; iteration < max_newton_steps && active.size > 0; ++iteration) {
        mixtures.evaluate(chart, active.size);
        spline::run_wide(chart.surface().kernels(),
                         [&mixtures, count = active.size, bottom, margin = block.line_margin] {
                             mixtures.take_step(count, bottom, margin);
                         });
        mixtures.sift(active, block);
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
