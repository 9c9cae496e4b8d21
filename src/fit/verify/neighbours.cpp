// What the verifier asks the source about a state's surroundings, so that it need not trust the
// table that it judges.
#include <algorithm>
#include <cmath>

#include "fit/limits.hpp"
#include "fit/verify/references.hpp"

namespace fluidtab {
namespace {

using enum Property;

constexpr double slope_step = 1e-5;  // relative

}  // namespace

// By rho and T. The steps for c, cp, cv, mu and k lead away from the dome.
LocalState ReferenceDrawer::single_phase_slopes(const Reference& reference) {
    const Side nearest = reference[Q] < 0.5 ? Side::liquid : Side::vapour;
    const Sampler::Result here =
        reference.single_phase
            ? reference.single_phase
            : sampler_.saturated_at_pressure(reference[p], nearest, 1e-9, reference[T]);
    LocalState state;
    if (!here) {
        return state;
    }
    for (const Property property : {p, T, rho, u, h, s}) {
        stored(state, property) = with_slopes(*here, property);
    }
    const double drho = (side_of(here->rho) == Side::liquid ? slope_step : -slope_step) * here->rho;
    const double dT = slope_step * here->T;
    const auto denser = sampler_.reach(density_temperature, here->rho + drho, here->T, *here, {});
    const auto warmer = sampler_.reach(density_temperature, here->rho, here->T + dT, *here, {});
    if (denser && warmer) {
        const std::array around{values_at(*here), values_at(*denser), values_at(*warmer)};
        for (const Property property : {c, cp, cv, mu, k}) {
            const double value = around[0][property];
            stored(state, property) = {value, (around[1][property] - value) / drho,
                                       (around[2][property] - value) / dT};
        }
    }
    return state;
}

// By a step in p and a step in Q. Their sizes cancel in every ratio of Jacobians.
LocalState ReferenceDrawer::two_phase_slopes(const Reference& reference) {
    const double quality = !std::isnan(reference[Q])                 ? reference[Q]
                           : side_of(reference[rho]) == Side::liquid ? 0
                                                                     : 1;
    const Sampler::Result boiling = std::isnan(reference[Q])
                                        ? sampler_.saturated(reference[T], side_of(reference[rho]))
                                        : std::nullopt;
    const double pressure = boiling ? boiling->p : reference[p];
    const auto here = on_tie_line(pressure, quality, reference[T]);
    const auto lower = on_tie_line(pressure * (1 - slope_step), quality, reference[T]);
    LocalState state;
    if (!here || !lower) {
        return state;
    }
    // At a low pressure a trace of vapour already fills most of the volume.
    const double dQ = slope_step * (quality < 0.5 ? std::max(quality, 1e-5) : -1);
    const auto other = on_tie_line(pressure, quality + dQ, reference[T]);
    for (const Property property : {p, T, rho, u, h, s, c, Q}) {
        const double value = (*here)[property];
        stored(state, property) = {value, (*lower)[property] - value,
                                   other ? (*other)[property] - value : no_value};
    }
    return state;
}

std::optional<Reference> ReferenceDrawer::at_answer(const State& answer) {
    if (answer.phase == Phase::two_phase) {
        return on_tie_line(answer.p, answer.Q, answer.T);
    }
    // From the saturated phase, since the answer may lie a hair's breadth beyond it.
    Sampler::Result state = sampler_.saturated(answer.T, side_of(answer.rho));
    state = state ? sampler_.reach({p, T}, answer.p, answer.T, *state, {}) : std::nullopt;
    return state ? std::optional(values_at(*state)) : std::nullopt;
}

}  // namespace fluidtab
