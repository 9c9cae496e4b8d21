#include "fit/verify/references.hpp"

#include <algorithm>
#include <cmath>

#include "fit/limits.hpp"

namespace fluidtab {
namespace {

using enum Property;

// A phase's share of the two-phase cv, where the saturation line has the slope dp_dT.
double two_phase_cv(const SourceState& side, double dp_dT) {
    const double difference = (dp_dT - side.dp_dT) / side.rho;
    return side.cv + side.T * difference * difference / side.dp_drho;
}

Reference two_phase(const SourceState& liquid, const SourceState& vapour, double quality) {
    Reference result;
    result.values.fill(no_value);
    const double volume = mix(1 / liquid.rho, 1 / vapour.rho, quality);
    result[p] = liquid.p;
    result[T] = mix(liquid.T, vapour.T, quality);
    result[rho] = 1 / volume;
    result[u] = mix(liquid.u, vapour.u, quality);
    result[h] = mix(liquid.h(), vapour.h(), quality);
    result[s] = mix(liquid.s, vapour.s, quality);
    result[Q] = quality;
    if (liquid.T == vapour.T) {  // Clausius-Clapeyron does not hold for a pseudo-pure fluid
        const double dp_dT = (vapour.s - liquid.s) / (1 / vapour.rho - 1 / liquid.rho);
        const double heat_capacity =
            mix(two_phase_cv(liquid, dp_dT), two_phase_cv(vapour, dp_dT), quality);
        result[c] = volume * dp_dT * std::sqrt(liquid.T / heat_capacity);
    }
    return result;
}

}  // namespace

std::optional<Interval> saturation_span(Sampler& sampler, const Info& info, Side side) {
    const FluidConstants& fluid = info.constants;
    if (!fluid.condenses || info.T.min >= fluid.Tc || info.p.min >= fluid.pc) {
        return std::nullopt;
    }
    Interval span{info.T.min, std::min(info.T.max, fluid.Tc * (1 - 1e-9))};
    const Sampler::Result coldest = sampler.saturated(span.min, side);
    if (coldest && coldest->p >= info.p.max) {
        return std::nullopt;
    }
    if (const auto lowest = sampler.saturated_at_pressure(info.p.min, side, 1e-12)) {
        span.min = std::max(span.min, lowest->T);
    }
    if (info.p.max < fluid.pc) {
        if (const auto highest = sampler.saturated_at_pressure(info.p.max, side, 1e-12)) {
            span.max = std::min(span.max, highest->T);
        }
    }
    return span.min < span.max ? std::optional(span) : std::nullopt;
}

ReferenceDrawer::ReferenceDrawer(Sampler& sampler, const Info& info, std::optional<Interval> line,
                                 std::seed_seq& seed)
    : sampler_(sampler), info_(info), line_(line), random_(seed) {}

// Not std::uniform_real_distribution, whose numbers differ between standard libraries.
double ReferenceDrawer::uniform(double from, double to) {
    return std::lerp(from, to, std::ldexp(static_cast<double>(random_() >> 11), -53));
}

double ReferenceDrawer::logarithmic(double from, double to) {
    return std::clamp(from * std::pow(to / from, uniform()), from, to);
}

double ReferenceDrawer::saturation_temperature() {
    const Interval line = line_.value_or(Interval{});
    const double fraction = uniform() < 0.8 ? uniform() : logarithmic(1e-5, 1);
    return uniform() < 0.3 ? std::lerp(line.min, line.max, fraction)
                           : std::lerp(line.max, line.min, fraction);
}

Reference ReferenceDrawer::values_at(const SourceState& state) {
    Reference result;
    for (std::size_t n = 0; n < property_count; ++n) {
        result.values[n] = value_of(state, static_cast<Property>(n));
    }
    result.single_phase = state;
    if (info_.properties.contains_any({mu, k})) {
        const Transport transport = sampler_.transport(state);
        result[mu] = info_.properties.contains(mu) ? transport.mu : no_value;
        result[k] = info_.properties.contains(k) ? transport.k : no_value;
    }
    return result;
}

Reference ReferenceDrawer::from_state(const SourceState& state) {
    const Reference result = values_at(state);
    for (const Property property : {mu, k}) {
        if (info_.properties.contains(property) && std::isnan(result[property])) {
            transport_failures_.add(state.p, state.T, std::string(name(property)));
            break;
        }
    }
    return result;
}

std::optional<Reference> ReferenceDrawer::on_tie_line(double pressure, double quality,
                                                      double T_start) {
    const auto liquid = sampler_.saturated_at_pressure(pressure, Side::liquid, 1e-12, T_start);
    Sampler::Result vapour = liquid ? sampler_.saturated(liquid->T, Side::vapour) : std::nullopt;
    if (vapour && std::abs(vapour->p / pressure - 1) > 1e-9) {  // a pseudo-pure fluid
        vapour = sampler_.saturated_at_pressure(pressure, Side::vapour, 1e-12, T_start);
    }
    return liquid && vapour ? std::optional(two_phase(*liquid, *vapour, quality)) : std::nullopt;
}

std::optional<Reference> ReferenceDrawer::at(double pressure, double temperature) {
    if (!info_.p.contains(pressure) || !info_.T.contains(temperature)) {
        return std::nullopt;
    }
    if (const Sampler::Result state = sampler_.at(pressure, temperature)) {
        return from_state(*state);
    }
    state_failures_.add(pressure, temperature, sampler_.last_failure());
    return std::nullopt;
}

// On an edge or just inside it, and now and then in a corner.
std::optional<Reference> ReferenceDrawer::on_edge() {
    const auto near_end = [&] {
        const double inset = uniform() < 0.6 ? 0 : logarithmic(1e-6, 3e-2);
        return either(inset, 1 - inset);
    };
    const double kind = uniform();
    const double along_T = kind < 0.55 ? near_end() : uniform();
    const double along_p = kind > 0.45 ? near_end() : uniform();
    const Interval range = info_.p;
    const double pressure = either(range.min * std::pow(range.max / range.min, along_p),
                                   std::lerp(range.min, range.max, along_p));
    return at(std::min(pressure, range.max), std::lerp(info_.T.min, info_.T.max, along_T));
}

// Half of these follow the steep ridge that continues the saturation line.
std::optional<Reference> ReferenceDrawer::near_critical_point() {
    const double radius = logarithmic(3e-4, 0.2);
    const double dT = radius * uniform(-1, 1);
    const double spread = uniform(-1, 1);
    const double dp = either(10 * radius * spread, dT * (6.5 + 2 * spread));
    return at(info_.constants.pc * (1 + dp), info_.constants.Tc * (1 + dT));
}

std::optional<Reference> ReferenceDrawer::beside_saturation() {
    const Side side = uniform() < 0.5 ? Side::liquid : Side::vapour;
    const Sampler::Result boiling = sampler_.saturated(saturation_temperature(), side);
    const double distance = (side == Side::liquid ? -1 : 1) * logarithmic(1e-6, 5e-2);
    return boiling ? at(boiling->p, boiling->T * (1 + distance)) : std::nullopt;
}

std::optional<Reference> ReferenceDrawer::saturated(double temperature, double quality) {
    const Sampler::Result liquid = sampler_.saturated(temperature, Side::liquid);
    if (liquid && liquid->p >= info_.constants.pc) {
        return std::nullopt;  // the bubble line of a pseudo-pure fluid can rise above pc
    }
    const Sampler::Result vapour =
        liquid ? sampler_.saturated_at_pressure(liquid->p, Side::vapour, 1e-11, temperature)
               : std::nullopt;
    if (!liquid || !vapour) {
        state_failures_.add(liquid ? liquid->p : no_value, temperature, sampler_.last_failure());
        return std::nullopt;
    }
    if (!info_.T.contains(vapour->T)) {
        return std::nullopt;
    }
    Reference result = quality == 0   ? from_state(*liquid)
                       : quality == 1 ? from_state(*vapour)
                                      : two_phase(*liquid, *vapour, quality);
    result[Q] = quality;
    if (quality == 0 && info_.properties.contains(sigma)) {
        result[sigma] = sampler_.surface_tension(temperature);
    }
    return result;
}

std::optional<Reference> ReferenceDrawer::draw_one() {
    const double percent = uniform(0, line_ ? 100 : 65);
    if (percent < 1 && info_.properties.contains(k)) {
        const double offset = either(-1, 1) * logarithmic(1e-6, 3e-3);
        const double pressure = uniform(info_.p.min, info_.p.max);
        return at(pressure, enhancement_end * info_.constants.Tc * (1 + offset));
    }
    if (percent < 40) {
        const double pressure = percent < 22 ? logarithmic(info_.p.min, info_.p.max)
                                             : uniform(info_.p.min, info_.p.max);
        const double even = uniform(info_.T.min, info_.T.max);
        return at(pressure, either(even, logarithmic(info_.T.min, info_.T.max)));
    }
    if (percent < 53) {
        return on_edge();
    }
    if (percent < 65) {
        return info_.constants.condenses ? near_critical_point() : std::nullopt;
    }
    if (percent < 78) {
        return beside_saturation();
    }
    if (percent < 88) {
        return saturated(either(0, 1));
    }
    const double small = logarithmic(1e-4, 0.5);
    return saturated(percent < 94 ? uniform() : either(small, 1 - small));
}

bool ReferenceDrawer::is_anomalous(double temperature) {
    const Sampler::Result liquid = info_.constants.condenses && temperature < info_.constants.Tc
                                       ? sampler_.saturated(temperature, Side::liquid)
                                       : std::nullopt;
    return liquid && liquid->dp_dT <= 0;
}

std::optional<Reference> ReferenceDrawer::draw_near(const State& middle, double p_reach,
                                                    double T_reach) {
    // A cusp or an edge may hold all the misses, along a line that is far thinner than a cell.
    const auto moved = [&](double value, double reach, Interval range) {
        const double step = reach * uniform(-1, 1) * either(1, logarithmic(1e-4, 1));
        return std::clamp(value * std::exp(step), range.min, range.max);
    };
    const double temperature = moved(middle.T, T_reach, info_.T);
    const bool in_dome =
        !std::isnan(middle.Q) && line_ && line_->contains(temperature) && uniform() < 0.7;
    std::optional<Reference> found =
        in_dome ? saturated(temperature, either(middle.Q, either(uniform(), either(0, 1))))
                : at(moved(middle.p, p_reach, info_.p), temperature);
    if (found) {
        found->anomalous = is_anomalous(temperature);
    }
    return found;
}

std::vector<Reference> ReferenceDrawer::draw(std::size_t count) {
    std::vector<Reference> references;
    references.reserve(count);
    const bool cold_end_anomalous = is_anomalous(info_.T.min);
    for (std::size_t tries = 0; references.size() < count && tries < 10 * count + 100; ++tries) {
        if (const std::optional<Reference> reference = draw_one()) {
            references.push_back(*reference);
            references.back().anomalous = cold_end_anomalous && is_anomalous((*reference)[T]);
        }
    }
    return references;
}

}  // namespace fluidtab
