#include "research/entropy/surface.hpp"

namespace fluidtab::entropy {
namespace {

constexpr std::size_t start_densities = 20;  // of each of three kinds
constexpr std::array start_heights{0.01, 0.1, 0.3, 0.6, 0.98};

double raw_key(Value value) {
    return value.property == Property::p ? std::log(value.value) : value.value;
}

}  // namespace

Surface::Surface(const Archive& archive, const FluidConstants& fluid,
                 PotentialOpener open_potential)
    : fluid_(fluid), outline_(archive), potential_(open_potential(archive, outline_.frame().R)) {
    place_starts();
}

bool Surface::evaluate(Point point, Slopes slopes, LocalState& state) const noexcept {
    const Jet<Dual> jet = potential_->at(point, slopes);
    state.rho = {point.rho, 1, 0};
    state.u = {point.u, 0, 1};
    state.s = jet.s;
    const auto fill = [&](const auto& derived) {
        using std::sqrt;
        state.T = Dual{derived.T};
        state.p = Dual{derived.p};
        state.h = Dual{derived.h};
        state.c = Dual{sqrt(derived.c_squared)};
        state.cp = Dual{derived.cp};
        state.cv = Dual{derived.cv};
        return is_stable(state.T.value, state.cv.value, Dual{derived.stiffness}.value);
    };
    if (slopes == Slopes::all || (slopes == Slopes::first && !potential_->consistent())) {
        return fill(derive(state.rho, state.u, jet));
    }
    const Derived<double> derived =
        derive<double>(point.rho, point.u,
                       {jet.s.value, jet.s_rho.value, jet.s_u.value, jet.s_rho_rho.value,
                        jet.s_rho_u.value, jet.s_u_u.value});
    const bool stable = fill(derived);
    if (slopes == Slopes::first) {
        state.T = {derived.T, derived.dT_drho, derived.dT_du};
        state.p = {derived.p, derived.dp_drho, derived.dp_du};
        state.h = state.u + state.p / state.rho;
    }
    return stable;
}

double Surface::scale_of(Property property, const LocalState& state) const noexcept {
    return property == Property::p
               ? pressure_scale(state.p.value, state.rho.value, state.c.value)
               : error_scale(property, (state.*member_of(property)).value, fluid_);
}

double Surface::slack_at(const LocalState& state) const noexcept {
    const double slack = outline_.frame().slack;
    return in_critical_box(state.p.value, state.T.value, fluid_)
               ? std::max(slack, std::min(critical_box_factor * slack, 2e-3))
               : slack;
}

plane::Zones Surface::zones_of(const LocalState& state) const noexcept {
    if (!fluid_.condenses || state.T.value >= fluid_.Tc) {
        return plane::zone::single_phase;
    }
    return state.rho.value > fluid_.rhoc ? plane::zone::liquid : plane::zone::vapour;
}

double Surface::key(Value value) const noexcept {
    const Interval range = key_ranges_[plane::key_index(value.property)];
    return (raw_key(value) - range.min) / (range.max - range.min);
}

void Surface::place_starts() {
    const Interval range = outline_.densities();
    const std::span<const double> corners = outline_.axis().breaks();
    std::vector<LocalState> states;
    for (std::size_t n = 0; n < start_densities; ++n) {
        const double t = (static_cast<double>(n) + 0.5) / start_densities;
        for (const double rho :
             {mix(range.min, range.max, t), range.min * std::pow(range.max / range.min, t),
              corners[n * (corners.size() - 1) / (start_densities - 1)]}) {
            const Interval energies = outline_.energies(outline_.lines(rho));
            for (const double height : start_heights) {
                const Point point{rho, mix(energies.min, energies.max, height)};
                LocalState state;
                if (outline_.contains(point) && evaluate(point, Slopes::none, state) &&
                    std::isfinite(std::log(state.p.value) + state.T.value + state.h.value +
                                  state.s.value)) {
                    starts_.push_back(point);
                    states.push_back(state);
                }
            }
        }
    }

    const auto value_of = [&](std::size_t n, Property property) {
        return Value{property, (states[n].*member_of(property)).value};
    };
    for (const Property property : plane::state_properties) {
        Interval& own = key_ranges_[plane::key_index(property)];
        for (std::size_t n = 0; n < states.size(); ++n) {
            own = including(own, raw_key(value_of(n, property)));
        }
    }
    for (const Pair pair : plane::state_pairs) {
        std::vector<plane::KdTree::Point> points;
        for (std::size_t n = 0; n < states.size() && pair.first != Property::rho; ++n) {
            const plane::Coordinates place{key(value_of(n, pair.first)),
                                           key(value_of(n, pair.second))};
            if (std::isfinite(place.x + place.y)) {
                points.push_back(plane::KdTree::point(place, n, zones_of(states[n])));
            }
        }
        trees_[plane::pair_index(pair)] = plane::KdTree(plane::KdTree::arranged(std::move(points)));
    }
}

}  // namespace fluidtab::entropy
