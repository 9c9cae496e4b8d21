#include "studies/flow/fluid/source_fluid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "fluidtab/mixture_source.hpp"
#include "studies/flow/fluid/cubic_fluid.hpp"

namespace fluidtab::flow {

SourceFluid::SourceFluid(std::unique_ptr<Source> source)
    : source_(source.get()),
      sampler_(std::move(source)),
      temperatures_(sampler_.info().T),
      dome_top_(sampler_.info().constants.condenses ? sampler_.info().constants.Tc : 0),
      slices_per_kelvin_(dome_slices / (dome_top_ - temperatures_.min)),
      dome_bounds_(dome_slices + 1) {}

std::unique_ptr<Fluid> SourceFluid::clone() const {
    return std::make_unique<SourceFluid>(source_->clone());
}

FluidTraits SourceFluid::traits() const {
    const SourceInfo& info = sampler_.info();
    return {info.constants.gas_constant, info.has_viscosity && info.has_conductivity,
            info.parallel};
}

// NaN where the source has no saturated state, which happens just below Tc.
Interval SourceFluid::two_phase_densities(double T) {
    const Sampler::Result vapour = sampler_.saturated(T, Side::vapour);
    const Sampler::Result liquid = sampler_.saturated(T, Side::liquid);
    return vapour && liquid ? Interval{vapour->rho, liquid->rho} : Interval{};
}

bool SourceFluid::is_outside_dome(double rho, double T) {
    const std::size_t slice = dome_slice(T);
    if (std::isnan(dome_bounds_[slice].min)) {
        // The dome is widest at the slice's foot, but for cold water.
        const Interval foot = two_phase_densities(temperatures_.min +
                                                  static_cast<double>(slice) / slices_per_kelvin_);
        dome_bounds_[slice] =
            std::isnan(foot.min) ? Interval{0, HUGE_VAL} : Interval{foot.min, 1.001 * foot.max};
    }
    const Interval dome = two_phase_densities(T);
    return !Interval{dome.min * (1 + 1e-9), dome.max * (1 - 1e-9)}.contains(rho);
}

void SourceFluid::note_failure(Value first, Value second, double rho, double T) {
    failed_ = {first, second};
    if (std::isnan(T)) {
        cause_ = "no stable single phase was found there";
    } else if (!temperatures_.contains(T)) {
        cause_ = "its temperature of " + short_text(T) + " K is outside the equation's " +
                 short_text(temperatures_.min) + " to " + short_text(temperatures_.max) + " K";
    } else if (!admits(rho, T)) {
        cause_ = "it has two phases, which only a table follows";
    } else {
        cause_ = "the equation gives no stable state there, or no viscosity or conductivity";
    }
}

NoState SourceFluid::refusal() const {
    return NoState("the equation has no answer for " + inputs_text(failed_[0], failed_[1]) + ": " +
                   cause_);
}

std::optional<FluidState> SourceFluid::find(Value first, Value second, const FluidState& near) {
    const bool by_temperature = second.property == Property::T;
    if (by_temperature && !temperatures_.contains(second.value)) {
        note_failure(first, second, no_value, second.value);
        return std::nullopt;
    }
    const Sampler::Result state = by_temperature
                                      ? sampler_.at(first.value, second.value)
                                      : sampler_.reach({first.property, second.property},
                                                       first.value, second.value, near.own, {});
    if (!state || !(by_temperature || admits(state->rho, state->T))) {
        note_failure(first, second, state ? state->rho : no_value, state ? state->T : no_value);
        return std::nullopt;
    }
    return FluidState{state->p,
                      state->T,
                      state->rho,
                      state->h(),
                      state->s,
                      std::sqrt(state->c_squared()),
                      by_temperature ? state->cp() : no_value,
                      *state};
}

Sampler::Result SourceFluid::state_of_cell(const Cells& cells, std::size_t n) {
    const double rho = cells.rho[n];
    const Side side = rho > sampler_.info().constants.rhoc ? Side::liquid : Side::vapour;
    try {
        const SourceState start = source_->state({rho, cells.T[n], cells.p[n], side});
        return sampler_.reach({Property::rho, Property::u}, rho, cells.u[n], start, {});
    } catch (const SourceError&) {
        return std::nullopt;
    }
}

std::size_t SourceFluid::update(const Cells& cells) {
    for (std::size_t n = 0; n < cells.count; ++n) {
        const SourceState state = state_of_cell(cells, n).value_or(SourceState{});
        cells.p[n] = state.p;
        cells.T[n] = state.T;
        cells.c[n] = std::sqrt(state.c_squared());
        bool good = admits(state.rho, state.T) && cells.c[n] > 0;
        if (good && cells.mu != nullptr) {
            const Transport transport = sampler_.transport(state);
            cells.mu[n] = transport.mu;
            cells.k[n] = transport.k;
            good = std::isfinite(transport.mu + transport.k);
        }
        if (!good) {
            note_failure(Density{cells.rho[n]}, InternalEnergy{cells.u[n]}, state.rho, state.T);
            return n;
        }
    }
    return cells.count;
}

std::unique_ptr<Fluid> source_fluid(const Source& source) {
    if (dynamic_cast<const MixtureSource*>(&source) != nullptr) {
        throw RequestError("a flow cannot run on a mixture's equation itself; build a table of it");
    }
    if (const cubic::Recipe* recipe = cubic::recipe_of(source)) {
        return cubic_fluid(CubicModel(*recipe));
    }
    return std::make_unique<SourceFluid>(source.clone());
}

}  // namespace fluidtab::flow
