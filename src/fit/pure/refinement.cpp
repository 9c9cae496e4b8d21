#include "fit/pure/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/text.hpp"
#include "fit/limits.hpp"
#include "fit/pure/knots.hpp"
#include "fit/pure/stalled_cells.hpp"

namespace fluidtab {
namespace {

// Early errors spill over from far away, so the first rounds may take breaks out again.
constexpr std::size_t coarsening_rounds = 3;

// The equations of water and carbon dioxide give c and cp a cusp all along the critical isochore.
// Errors peak there, where the spot checks are dense, and fall slowly with the width.
bool on_ridge(const SourceState& state, const FluidConstants& fluid) {
    return fluid.condenses && std::abs(state.rho / fluid.rhoc - 1) < 0.03 &&
           state.T < 1.3 * fluid.Tc;
}

// The share of the limit that a sample's error may take. Between two probes, the errors along both
// axes add up.
constexpr double share(Role role, bool ridge) {
    if (ridge) {
        return 0.88;
    }
    return role == Role::spot_check ? 0.68 : role == Role::fit_in_cut_cell ? 0.55 : 0.48;
}

double pieces_in_round(double error_ratio, bool ridge, std::size_t round) {
    if (round == 0 || (round < coarsening_rounds && error_ratio <= 1 && !ridge)) {
        return pieces_for(error_ratio, spline::order);
    }
    if (error_ratio < 0.8) {
        return 1;
    }
    // An error that outlasts the first rounds is at a place where the source is less smooth.
    return ridge ? pieces_for(error_ratio, 1.5, 0.7)
                 : pieces_for(error_ratio, std::clamp(8.0 - static_cast<double>(round), 3.5, 6.0));
}

constexpr std::size_t max_surface_rounds = 12;

struct Breaks {
    std::vector<double> x;
    std::vector<double> y;

    double cells() const { return static_cast<double>((x.size() - 1) * (y.size() - 1)); }
};

class Refinement {
public:
    Refinement(Job& job, Domain& domain, std::span<const Sample> spot_checks, const Target& target,
               Interval x_range, Interval y_range)
        : job_(job),
          domain_(domain),
          spot_checks_(spot_checks),
          target_(target),
          x_spacing_(spacing(target.pair().first, x_range)),
          y_spacing_(spacing(target.pair().second, y_range)),
          breaks_{first_breaks(x_range, x_spacing_, focus(target.pair().first)),
                  first_breaks(y_range, y_spacing_, focus(target.pair().second))},
          stalled_(breaks_.x, breaks_.y, job.info.constants) {}

    FittedSurface run() {
        std::optional<FittedSurface> best;
        std::size_t best_round = 0;
        for (std::size_t round = 0; round < max_surface_rounds; ++round) {
            FittedSurface surface = fit(round);
            const double error_ratio = stalled_.worst_open(round).error_ratio;
            if (!best || error_ratio <= stalled_.worst_open(best_round).error_ratio) {
                best = std::move(surface);
                best_round = round;
            }
            if (error_ratio <= 1 || !move_breaks(round)) {
                break;
            }
        }
        if (const StalledCells::Peak left = stalled_.worst_of_all(best_round);
            left.error_ratio > 2) {
            job_.info.accuracy.notes.push_back("refining the " + target_.label() +
                                               " stopped short near " +
                                               place_text(left.state.p, left.state.T) +
                                               ", where the source has a jump, a kink or noise");
        }
        return std::move(*best);
    }

private:
    // How much wider than at the default tolerance a quintic's intervals may be.
    double coarseness() const {
        return std::pow(job_.info.tolerance / default_tolerance, 1.0 / spline::order);
    }

    Spacing spacing(Property property, Interval range) const {
        if (property != target_.pair().first) {
            // Helium's whole liquid is a thousandth of its range, so the fluid's own scale counts
            // too.
            const FluidConstants& fluid = job_.info.constants;
            const double own = fluid.Tc * (property == Property::T ? 0.1 : fluid.gas_constant);
            return {.geometric = false,
                    .widest = HUGE_VAL,
                    .min_intervals = std::max(20.0, 30 / coarseness()),
                    .narrowest = std::min(2e-5 * (range.max - range.min), 2e-3 * own)};
        }
        // The gas's s goes with ln p and ln rho, which sets the width. Transport levels off.
        return {.geometric = true,
                .widest = target_.is_transport() ? 2 : std::min(0.33 * coarseness(), 0.7),
                .min_intervals = 10,
                .narrowest = 1e-4};
    }

    // Every fluid needs close breaks at its critical point. Starting with them saves rounds.
    Focus focus(Property property) const {
        const FluidConstants& fluid = job_.info.constants;
        const Sampler::Result critical =
            fluid.condenses ? job_.workers.sampler().critical() : std::nullopt;
        if (!critical) {
            return {};
        }
        const double energy = fluid.gas_constant * fluid.Tc;
        const double width = property == Property::p     ? 0.005
                             : property == Property::rho ? 0.05
                             : property == Property::T   ? 0.002 * fluid.Tc
                             : property == Property::h   ? 0.08 * energy
                                                         : 0.04 * energy;
        return {value_of(*critical, property), width * coarseness()};
    }

    FittedSurface fit(std::size_t round) {
        job_.workers.stage(target_.label() + ": round " + std::to_string(round + 1) + ", " +
                           std::to_string(breaks_.x.size() - 1) + " x " +
                           std::to_string(breaks_.y.size() - 1) + " intervals");
        const spline::Axis x(breaks_.x);
        const spline::Axis y(breaks_.y);
        CellSamples cells =
            sample_cells(job_.workers, domain_, target_.pair(), x, y, target_.is_transport());
        TensorSpline spline = target_.fit(x, y, cells);
        cells.samples.insert(cells.samples.end(), spot_checks_.begin(), spot_checks_.end());
        measure(spline, cells.samples, round);
        return {std::move(spline), std::move(cells.flags)};
    }

    void measure(const TensorSpline& spline, const std::vector<Sample>& samples,
                 std::size_t round) {
        struct Demand {
            double x, y, pieces;
            Role role;
        };
        std::vector<Demand> demands;
        stalled_.start_round();
        for (const Sample& sample : samples) {
            if (sample.role == Role::fit) {
                continue;
            }
            const double x = value_of(sample.state, target_.pair().first);
            const double y = value_of(sample.state, target_.pair().second);
            const FluidConstants& fluid = job_.info.constants;
            const bool cut_off = target_.is_transport() &&
                                 std::abs(sample.state.T / fluid.Tc - enhancement_end) < 0.01;
            const bool ridge = cut_off || on_ridge(sample.state, fluid);
            const double error_ratio = target_.error(spline, sample) / share(sample.role, ridge);
            stalled_.add(x, y, {error_ratio, sample.state});
            if (sample.role != Role::spot_check || error_ratio > 0.9) {
                // A cusp that runs along one axis speaks for the other alone.
                const bool along_y =
                    ridge && sample.role == Role::spot_check && target_.pair() == density_energy;
                const Role role = cut_off ? Role::probe_y : along_y ? Role::probe_x : sample.role;
                demands.push_back({x, y, pieces_in_round(error_ratio, ridge, round), role});
            }
        }
        stalled_.end_round();

        x_pieces_.assign(spline.x.intervals(), 0);
        y_pieces_.assign(spline.y.intervals(), 0);
        for (const Demand& at : demands) {
            if (!stalled_.given_up(at.x, at.y)) {
                // Nothing tells the axes apart in a cut cell or a spot check, so those split both.
                double& along_x = x_pieces_[spline.x.locate(at.x).interval];
                double& along_y = y_pieces_[spline.y.locate(at.y).interval];
                along_x = std::max(along_x, at.role == Role::probe_y ? 0 : at.pieces);
                along_y = std::max(along_y, at.role == Role::probe_x ? 0 : at.pieces);
            }
        }
    }

    // False at the size limit, which grows as a smooth source would need it to. Beside a jump,
    // further cells only narrow the band in which the spline rings, so the limit is lower.
    bool move_breaks(std::size_t round) {
        const bool modest = target_.is_transport() || stalled_.gave_up();
        const double max_cells = std::max((modest ? 20e3 : 70e3) / std::pow(coarseness(), 2), 4e3);
        for (const double most : {round == 0 ? 2.2 : 3.0, 1.7, 1.3}) {
            const Interval allowed{round < coarsening_rounds ? 0.75 : 1, most};
            Breaks moved{respace(breaks_.x, x_pieces_, x_spacing_, allowed),
                         respace(breaks_.y, y_pieces_, y_spacing_, allowed)};
            if (moved.cells() <= max_cells) {
                breaks_ = std::move(moved);
                return true;
            }
        }
        return false;
    }

    Job& job_;
    Domain& domain_;
    std::span<const Sample> spot_checks_;
    const Target& target_;
    Spacing x_spacing_;
    Spacing y_spacing_;
    Breaks breaks_;
    StalledCells stalled_;
    std::vector<double> x_pieces_;  // that each interval is to become
    std::vector<double> y_pieces_;
};

}  // namespace

FittedSurface refine_surface(Job& job, Domain& domain, std::span<const Sample> spot_checks,
                             const Target& target, Interval x, Interval y) {
    return Refinement(job, domain, spot_checks, target, x, y).run();
}

}  // namespace fluidtab
