#include "table/mixture/states.hpp"

#include <algorithm>

namespace fluidtab::mixtures {
namespace {

Dual pressure_of(double p, const Patch::Point& point) { return {p, p * (1 - point.row().Pr), 0}; }

Dual within_unit(Dual share) { return {std::clamp(share.value, 0.0, 1.0), share.dx, share.dy}; }

// The phase that is all there is, on the bubble or the dew line.
std::optional<Side> saturated_side(const LocatedState& at) {
    if (at.region != Region::dome) {
        return std::nullopt;
    }
    if (at.point.fraction() == 0 && at.band->outline().has(Region::liquid)) {
        return Side::liquid;
    }
    return at.point.fraction() == 1 ? std::optional(Side::vapour) : std::nullopt;
}

// Q or Q_mole, which are exactly 0 and 1 on those lines.
Dual vapour_share(const LocatedState& at, Dual spline) {
    if (const std::optional<Side> side = saturated_side(at)) {
        spline.value = side == Side::liquid ? 0 : 1;
    }
    return within_unit(spline);
}

// The same state, in the patch of the saturated phase.
LocatedState beside_dome(const LocatedState& at, Side side) {
    return {at.band, region_of(side), at.p, at.x,
            at.band->point(Layer::state, region_of(side), at.x, at.point.row().Pr,
                           side == Side::liquid ? 1 : 0)};
}

Patch::Point transport_point(const LocatedState& at) {
    return at.band->point(Layer::transport, at.region, at.x, at.point.row().Pr,
                          at.point.fraction());
}

void set_transport(const LocatedState& at, const Info& info, Side side, LocalState& phase) {
    if (!at.band->has_transport()) {
        return;
    }
    const auto [ln_mu, ln_k] =
        transport_point(at).values<2>(at.region == Region::dome ? channel::transport(side) : 0);
    phase.mu = info.properties.contains(of_phase(Property::mu, side)) ? exp(ln_mu) : Dual{};
    phase.k = info.properties.contains(of_phase(Property::k, side)) ? exp(ln_k) : Dual{};
}

// Returns mu_JT.
Dual set_responses(const Patch::Point& point, std::size_t first, LocalState& phase) {
    const auto [ln_c, ln_cp, ln_cv, mu_JT] = point.values<4>(first);
    phase.c = exp(ln_c);
    phase.cp = exp(ln_cp);
    phase.cv = exp(ln_cv);
    return mu_JT;
}

void evaluate_single_phase(const LocatedState& at, const Info& info, Needs needs,
                           LocalState& state) {
    const auto [T, h, s, ln_rho] = at.point.values<4>(channel::T);
    state.p = pressure_of(at.p, at.point);
    state.T = T;
    state.h = h;
    state.s = s;
    state.rho = exp(ln_rho);
    state.u = h - state.p / state.rho;
    state.phase = at.region == Region::liquid ? Phase::liquid : Phase::vapour;
    if (needs.heat_capacities) {
        set_responses(at.point, channel::responses, state);
    } else {
        state.c = exp(at.point.value(channel::responses));
    }
    if (needs.transport) {
        set_transport(at, info, side_of(at.region), state);
    }
}

// The volume follows from the lever rule, so it keeps its relative accuracy where a little vapour
// makes most of it. So do the slopes: the isentropic exponent needs no coordinate of its own.
void evaluate_equilibrium(const LocatedState& at, LocalState& state) {
    const auto [T, h, s, Q, ln_rho_liquid, ln_rho_vapour] = at.point.values<6>(channel::T);
    state.p = pressure_of(at.p, at.point);
    state.T = T;
    state.h = h;
    state.s = s;
    state.Q = vapour_share(at, Q);
    const Dual v = mix(exp(-1.0 * ln_rho_liquid), exp(-1.0 * ln_rho_vapour), state.Q);
    state.rho = 1.0 / v;
    state.u = h - state.p * v;
    state.c = {std::sqrt(partial(state.p, state.rho, s))};
    state.phase = Phase::two_phase;
}

// The equilibrium c is made of slopes, so its own are differences.
void add_sound_speed_slopes(const LocatedState& at, double pc, LocalState& state) {
    constexpr double step = 1e-7;
    const auto change = [&](double x, double fraction) {
        const double p = pressure_at(x, pc);
        LocalState moved;
        evaluate_equilibrium({at.band, at.region, p, x,
                              at.band->point(Layer::state, at.region, x, p / pc, fraction)},
                             moved);
        return moved.c.value - state.c.value;
    };
    const double inward = at.point.fraction() < 0.5 ? step : -step;
    state.c.dx = change(at.x + step, at.point.fraction()) / step;
    state.c.dy = change(at.x, at.point.fraction() + inward) / inward;
}

// Sets rho, c, cp and cv of a phase in the dome, and its transport if needed. Returns its mu_JT.
Dual evaluate_dome_phase(const LocatedState& at, const Info& info, Needs needs, Side side,
                         LocalState& phase) {
    phase.rho = exp(at.point.value(channel::ln_rho_liquid + index(side)));
    if (needs.transport) {
        set_transport(at, info, side, phase);
    }
    return set_responses(at.point, channel::phase(side), phase);
}

// mu_JT = (T alpha - 1) / (rho cp). It is the one that is stored, since it is the smaller.
Dual expansion_of(const LocalState& phase, Dual mu_JT) {
    return (constant(1) + phase.rho * phase.cp * mu_JT) / phase.T;
}

}  // namespace

void evaluate(const LocatedState& location, const Info& info, Needs needs,
              LocalState& state) noexcept {
    const std::optional<Side> saturated = saturated_side(location);
    if (location.region != Region::dome) {
        evaluate_single_phase(location, info, needs, state);
    } else if (saturated && !needs.equilibrium) {
        evaluate_single_phase(beside_dome(location, *saturated), info, needs, state);
        state.Q = {saturated == Side::liquid ? 0.0 : 1.0};
        state.phase = Phase::two_phase;
    } else {
        evaluate_equilibrium(location, state);
        if (needs.slopes) {
            add_sound_speed_slopes(location, info.constants.pc, state);
        }
        if (needs.heat_capacities || needs.transport) {
            LocalState liquid;
            LocalState vapour;
            evaluate_dome_phase(location, info, needs, Side::liquid, liquid);
            evaluate_dome_phase(location, info, needs, Side::vapour, vapour);
            mix_phases(liquid, vapour, state);
        }
    }
    if (needs.transport) {
        state.mu = info.properties.contains(Property::mu) ? state.mu : Dual{};
        state.k = info.properties.contains(Property::k) ? state.k : Dual{};
    }
    if (needs.surface_tension && location.region == Region::dome &&
        location.band->has_transport() && info.properties.contains(Property::sigma)) {
        const Dual sigma = exp(transport_point(location).value(channel::ln_sigma));
        state.sigma = saturated && !needs.equilibrium ? Dual{sigma.value} : sigma;
    }
}

FullState::FullState(const LocatedState& location, const Info& info, Needs needs) noexcept
    : molar_gas_constant_(info.constants.gas_constant * info.constants.molar_mass) {
    const bool on_line = saturated_side(location).has_value();
    const Needs all{needs.slopes, true, needs.transport, needs.surface_tension, true};
    LocalState& whole = whole_.state;
    evaluate(location, info, all, whole);
    whole_.M = constant(info.constants.molar_mass);

    if (location.region != Region::dome) {
        whole_.mu_JT = location.point.value(channel::responses + 3);
        whole_.alpha = expansion_of(whole, whole_.mu_JT);
        Part& phase = phases_[index(side_of(location.region))] = whole_;
        if (needs.transport) {
            set_transport(location, info, side_of(location.region), phase.state);
        }
        return;
    }

    Q_mole_ = vapour_share(location, location.point.value(channel::Q_mole));
    for (const Side side : sides) {
        Part& phase = phases_[index(side)];
        const auto [h, s, M] = location.point.values<3>(channel::phase(side) + 4);
        phase.state.p = whole.p;
        phase.state.T = whole.T;
        phase.state.h = h;
        phase.state.s = s;
        phase.M = M;
        phase.mu_JT = evaluate_dome_phase(location, info, needs, side, phase.state);
        phase.alpha = expansion_of(phase.state, phase.mu_JT);
    }
    whole_.mu_JT = {partial(whole.T, whole.p, whole.h)};
    whole_.alpha = {-partial(whole.rho, whole.T, whole.p) / whole.rho.value};
    if (on_line) {
        // As for c, the saturated phase's own values hold on the line itself.
        const Part& phase = phases_[whole.Q.value == 0 ? 0 : 1];
        whole.c = {phase.state.c.value};
        whole_.mu_JT = {phase.mu_JT.value};
        whole_.alpha = {phase.alpha.value};
    }
}

Dual FullState::operator[](Property property) const noexcept {
    if (!is_phase_property(property)) {
        return property == Property::Q_mole ? Q_mole_ : of_part(whole_, property);
    }
    const auto [side, of] = take_apart(property);
    return of_part(phases_[index(side)], of);
}

Dual FullState::of_part(const Part& part, Property property) const noexcept {
    const LocalState& state = part.state;
    switch (property) {
        case Property::M: return part.M;
        case Property::mu_JT: return part.mu_JT;
        case Property::alpha: return part.alpha;
        case Property::kappa: return state.rho * state.c * state.c / state.p;
        case Property::Z: return state.p * part.M / (molar_gas_constant_ * (state.rho * state.T));
        default: return property_of(state, property, {});
    }
}

void phase_fractions(const LocatedState& location, Side side, std::span<const double> overall,
                     std::span<double> fractions) noexcept {
    if (location.region == region_of(side) || saturated_side(location) == side) {
        std::copy(overall.begin(), overall.end(), fractions.begin());
        return;
    }
    if (location.region != Region::dome) {
        std::fill(fractions.begin(), fractions.end(), no_value);
        return;
    }
    const std::size_t first = channel::fractions(side, overall.size());
    double sum = 0;
    for (std::size_t n = 0; n < fractions.size(); ++n) {
        const double with_floor = std::exp(location.point.value(first + n).value);
        sum += fractions[n] = std::max(with_floor - fraction_floor, 0.0);
    }
    for (double& fraction : fractions) {
        fraction /= sum;
    }
}

}  // namespace fluidtab::mixtures
