#include "fit/spline/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "fit/limits.hpp"
#include "fit/spline/knots.hpp"
#include "fit/spline/trouble_map.hpp"
#include "table/text.hpp"

namespace fluidtab {
namespace {

// The share of the limit that a sample's error may take. Between two probes, the errors along both
// axes add up.
constexpr double share(Role role) {
    return role == Role::spot_check ? 0.65 : role == Role::fit_in_cut_cell ? 0.55 : 0.45;
}

constexpr std::size_t max_surface_rounds = 12;
// Early errors spill over from far away, so the first rounds may also take breaks out again.
constexpr std::size_t coarsening_rounds = 2;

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
          trouble_(breaks_.x, breaks_.y, job.info.constants) {}

    FittedSurface run() {
        std::optional<FittedSurface> best;
        std::size_t best_round = 0;
        for (std::size_t round = 0; round < max_surface_rounds; ++round) {
            FittedSurface surface = fit(round);
            const double load = trouble_.worst_open(round).load;
            if (!best || load <= trouble_.worst_open(best_round).load) {
                best = std::move(surface);
                best_round = round;
            }
            if (load <= 1 || !move_breaks(round)) {
                break;
            }
        }
        if (const TroubleMap::Peak left = trouble_.worst_of_all(best_round); left.load > 2) {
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
            return {.geometric = false,
                    .widest = HUGE_VAL,
                    .min_intervals = std::max(20.0, 30 / coarseness()),
                    .narrowest = 2e-5 * (range.max - range.min)};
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
        measure_loads(spline, cells.samples);
        return {std::move(spline), std::move(cells.flags)};
    }

    void measure_loads(const TensorSpline& spline, const std::vector<Sample>& samples) {
        struct Load {
            double x, y, load;
            Role role;
        };
        std::vector<Load> loads;
        trouble_.start_round();
        for (const Sample& sample : samples) {
            if (sample.role != Role::fit) {
                loads.push_back({value_of(sample.state, target_.pair().first),
                                 value_of(sample.state, target_.pair().second),
                                 target_.error(spline, sample) / share(sample.role), sample.role});
                trouble_.add(loads.back().x, loads.back().y, {loads.back().load, sample.state});
            }
        }
        trouble_.end_round();

        x_loads_.assign(spline.x.intervals(), 0);
        y_loads_.assign(spline.y.intervals(), 0);
        for (const Load& at : loads) {
            if (trouble_.given_up(at.x, at.y) || (at.role == Role::spot_check && at.load <= 1)) {
                continue;
            }
            // Nothing tells the axes apart in a cut cell or a spot check, so those load both.
            double& x_load = x_loads_[spline.x.locate(at.x).interval];
            double& y_load = y_loads_[spline.y.locate(at.y).interval];
            x_load = std::max(x_load, at.role == Role::probe_y ? 0 : at.load);
            y_load = std::max(y_load, at.role == Role::probe_x ? 0 : at.load);
        }
    }

    // False at the size limit, which grows as a smooth source would need it to.
    bool move_breaks(std::size_t round) {
        const double growth = std::max(1.0, std::pow(coarseness(), -2));
        const double max_cells = (target_.is_transport() ? 25e3 : 60e3) * growth;
        const bool early = round < coarsening_rounds;
        for (const double most : {2.0, 1.4, 1.2}) {
            // An error that outlasts the first rounds is at a place where the source is not smooth.
            const Response response{{early ? 0.7 : 1, most},
                                    std::max(3.0, 7.0 - static_cast<double>(round))};
            Breaks moved{respace(breaks_.x, x_loads_, x_spacing_, response),
                         respace(breaks_.y, y_loads_, y_spacing_, response)};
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
    TroubleMap trouble_;
    std::vector<double> x_loads_;  // each interval's error over what it may have
    std::vector<double> y_loads_;
};

}  // namespace

FittedSurface refine_surface(Job& job, Domain& domain, std::span<const Sample> spot_checks,
                             const Target& target, Interval x, Interval y) {
    return Refinement(job, domain, spot_checks, target, x, y).run();
}

}  // namespace fluidtab
