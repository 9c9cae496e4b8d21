#include "fit/spline/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "fit/limits.hpp"
#include "fit/spline/knots.hpp"
#include "table/text.hpp"

namespace fluidtab {
namespace {

// Shares of the limit. The errors along both axes add up between the probes.
constexpr double probe_share = 0.45;
constexpr double cut_cell_share = 0.6;

constexpr std::size_t max_rounds = 14;
// Early errors spill over from far away, so the first rounds may also take breaks out again.
constexpr std::size_t coarsening_rounds = 4;
// Rounds in a row that may fail to halve the error before a jump in the source is to blame.
constexpr std::size_t patience = 3;

// Each interval's error over what it may have.
struct Loads {
    std::vector<double> x;
    std::vector<double> y;
    double worst = 0;
    SourceState worst_state;

    Loads(const Target& target, const TensorSpline& spline, const CellSamples& cells)
        : x(spline.x.intervals()), y(spline.y.intervals()) {
        for (const Sample& sample : cells.samples) {
            if (sample.role == Role::fit) {
                continue;
            }
            // Nothing tells the axes apart in a cut cell, so it loads both.
            const double load =
                target.error(spline, sample) /
                (sample.role == Role::fit_in_cut_cell ? cut_cell_share : probe_share);
            if (sample.role != Role::probe_y) {
                raise(x, spline.x, value_of(sample.state, target.pair().first), load);
            }
            if (sample.role != Role::probe_x) {
                raise(y, spline.y, value_of(sample.state, target.pair().second), load);
            }
            if (load > worst) {
                worst = load;
                worst_state = sample.state;
            }
        }
    }

    static void raise(std::vector<double>& loads, const spline::Axis& axis, double at,
                      double load) {
        double& entry = loads[axis.locate(at).interval];
        entry = std::max(entry, load);
    }
};

// Cells at most: 70,000 at the default tolerance, and more as a smooth source would need them.
double cell_limit(const Job& job, const Target& target) {
    const double growth = std::cbrt(std::max(1.0, default_tolerance / job.info.tolerance));
    return (target.is_transport() ? 15e3 : 70e3) * growth;
}

double cell_count(const std::vector<double>& x, const std::vector<double>& y) {
    return static_cast<double>((x.size() - 1) * (y.size() - 1));
}

}  // namespace

FittedSurface refine_surface(Job& job, Domain& domain, const Target& target, Interval x_range,
                             Interval y_range) {
    const std::string label =
        name(target.pair()) + (target.is_transport() ? " transport" : " surface");
    const Spacing x_spacing{
        .geometric = true, .widest = 0.7, .min_intervals = 10, .narrowest = 1e-4};
    const Spacing y_spacing{.geometric = false,
                            .widest = HUGE_VAL,
                            .min_intervals = 20,
                            .narrowest = 2e-5 * (y_range.max - y_range.min)};
    std::vector<double> x = first_breaks(x_range, x_spacing);
    std::vector<double> y = first_breaks(y_range, y_spacing);

    std::optional<FittedSurface> best;
    std::optional<Loads> best_loads;
    std::size_t stalls = 0;
    for (std::size_t round = 1; round <= max_rounds && stalls < patience; ++round) {
        job.workers.stage(label + ": round " + std::to_string(round) + ", " +
                          std::to_string(x.size() - 1) + " x " + std::to_string(y.size() - 1) +
                          " intervals");
        const spline::Axis x_axis(x);
        const spline::Axis y_axis(y);
        CellSamples cells =
            sample_cells(job.workers, domain, target.pair(), x_axis, y_axis, target.is_transport());
        TensorSpline spline = target.fit(x_axis, y_axis, cells);
        const Loads loads(target, spline, cells);

        const double previous = best_loads ? best_loads->worst : HUGE_VAL;
        const bool far_off = loads.worst > 3 && round > coarsening_rounds;
        stalls = far_off && loads.worst > previous / 2 ? stalls + 1 : 0;
        if (!best || loads.worst < previous || loads.worst <= 1) {
            best = FittedSurface{std::move(spline), std::move(cells.flags)};
            best_loads = loads;
        }
        if (loads.worst <= 1) {
            break;
        }

        Interval density{round <= coarsening_rounds && round > 1 ? 0.7 : 1, 2};
        const std::vector<double> old_x = x;
        const std::vector<double> old_y = y;
        for (; density.max > 1.1; density.max = std::sqrt(density.max)) {
            x = respace(old_x, loads.x, x_spacing, density);
            y = respace(old_y, loads.y, y_spacing, density);
            if (cell_count(x, y) <= cell_limit(job, target)) {
                break;
            }
        }
        if (cell_count(x, y) > cell_limit(job, target)) {
            break;
        }
    }

    if (best_loads->worst > 2) {
        job.info.accuracy.notes.push_back(
            "refining the " + label + " stopped short near " +
            place_text(best_loads->worst_state.p, best_loads->worst_state.T) +
            ", where the source has a jump, a kink or noise");
    }
    return std::move(*best);
}

}  // namespace fluidtab
