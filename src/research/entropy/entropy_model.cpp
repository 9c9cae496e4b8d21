#include "research/entropy/entropy_model.hpp"

#include <utility>

#include "research/entropy/spline_potential.hpp"
#include "research/network/network_potential.hpp"

namespace fluidtab::entropy {
namespace {

template <class Kind>
std::unique_ptr<const Potential> open_potential(const Archive& archive, double R) {
    return std::make_unique<Kind>(archive, R);
}

Point point_of(double p, const SaturatedPhase<double>& phase) {
    return {1 / phase.v, phase.h - p * phase.v};
}

}  // namespace

EntropyModel::EntropyModel(Archive file, Info description)
    : Model(std::move(file), std::move(description)),
      surface_(archive(), info().constants,
               info().method == "mlp" ? open_potential<NetworkPotential>
                                      : open_potential<SplinePotential>) {
    if (info().native_pairs != std::vector{native_pair}) {
        throw_malformed("info: pair", "is not rho,u");
    }
    if (archive().has("saturation.breaks")) {
        dome_.emplace(archive(), info());
    }
    const double slack = surface_.outline().frame().slack;
    p_ = {info().p.min * (1 - slack), info().p.max * (1 + slack)};
    T_ = {info().T.min * (1 - slack), info().T.max * (1 + slack)};
}

bool EntropyModel::accepts(Pair pair) const noexcept {
    if (pair.second == Property::Q) {
        return info().properties.contains(Property::Q) &&
               (pair.first == Property::p || pair.first == Property::T);
    }
    return pair == native_pair || plane::pair_index(pair) < plane::state_pairs.size();
}

std::string_view EntropyModel::leaves_out(const State& state) const noexcept {
    if (state.Q >= 0 && state.Q <= 1) {
        return "two-phase states";
    }
    const Frame& frame = surface_.outline().frame();
    return frame.partial == 0 || frame.box.contains({state.rho, state.u})
               ? ""
               : "states outside its box in rho and u";
}

// Beyond a box, nothing tells whether a state's p and T are in the range.
Status EntropyModel::beyond() const noexcept {
    return surface_.outline().frame().partial != 0 ? Status::not_covered : Status::outside_range;
}

// True too if the table's own error may be what took the property out of `range`.
bool EntropyModel::is_within(Property property, Interval range, Pair inputs,
                             const LocalState& state) const noexcept {
    const Dual own = state.*member_of(property);
    const double excess = std::max(range.min - own.value, own.value - range.max);
    if (excess <= 0) {
        return true;
    }
    double scale = surface_.scale_of(property, state);
    if (inputs != native_pair) {
        const auto effect = [&](Property input, Property held) {
            return std::abs(partial(own, state.*member_of(input), state.*member_of(held))) *
                   surface_.scale_of(input, state);
        };
        scale += effect(inputs.first, inputs.second) + effect(inputs.second, inputs.first);
    }
    return excess <= surface_.slack_at(state) * scale;
}

// A saturated phase has the curves' values, and the potential's c, cp, cv and derivatives.
Status EntropyModel::solve_in_dome(DomePoint point, Slopes slopes,
                                   LocalState& state) const noexcept {
    const TieLine<double> line = dome_->curves().tie_line(point.x);
    if (!p_.contains(line.p) || !T_.contains(mix(line.liquid.T, line.vapour.T, point.Q))) {
        return Status::outside_range;
    }
    const SaturatedPhase<double>& phase = point.Q == 0 ? line.liquid : line.vapour;
    const Point place = point_of(line.p, phase);
    if ((point.Q != 0 && point.Q != 1) || !surface_.outline().contains(place) ||
        !surface_.evaluate(place, slopes, state)) {
        return Status::not_covered;
    }
    state.p.value = line.p;
    state.T.value = phase.T;
    state.h.value = phase.h;
    state.s.value = phase.s;
    state.Q = {point.Q};
    state.phase = Phase::two_phase;
    return Status::ok;
}

// Close to the dome an isobar bends sharply, and its own end is the safest start.
std::optional<Point> EntropyModel::boiling_start(const Query& query,
                                                 plane::Zones zones) const noexcept {
    if (!dome_ || query.pair.first != Property::p || !dome_->curves().spans(query.first)) {
        return std::nullopt;
    }
    const Saturation& curves = dome_->curves();
    const TieLine<double> line = curves.tie_line(Saturation::coordinate(query.first, curves.pc));
    return point_of(line.p, zones == plane::zone::liquid ? line.liquid : line.vapour);
}

Status EntropyModel::solve_in_one_phase(const Query& query, plane::Zones zones, Slopes slopes,
                                        LocalState& state) const noexcept {
    std::optional<Point> point = Point{query.first, query.second};
    if (query.pair != native_pair) {
        point = surface_.find(query, zones, boiling_start(query, zones));
        slopes = std::max(slopes, Slopes::first);
    } else if (!surface_.outline().contains(*point)) {
        return beyond();
    }
    if (!point || !surface_.evaluate(*point, slopes, state)) {
        return beyond();
    }
    const auto holds = [&](Property property, Interval range) {
        return is_within(property, range, query.pair, state);
    };
    if (!holds(Property::p, info().p) || !holds(Property::T, info().T)) {
        return Status::outside_range;
    }
    const Box& box = surface_.outline().frame().box;
    if (!holds(Property::rho, box.rho) || !holds(Property::u, box.u)) {
        return beyond();
    }
    // A liquid's error in p can exceed a low p itself.
    state.p.value = std::max(state.p.value, info().p.min / 2);
    if (info().properties.contains(Property::phase)) {
        state.phase =
            single_phase_label(state.p.value, state.T.value, state.rho.value, info().constants);
    }
    return Status::ok;
}

Status EntropyModel::solve(const Query& query, Needs needs, Phase hint,
                           LocalState& state) const noexcept {
    using enum Property;
    const Pair pair = query.pair;
    const auto possible = [&](Property input, double value) {
        return input == p   ? p_.contains(value)
               : input == T ? T_.contains(value)
                            : input != rho || value > 0;
    };
    if (!possible(pair.first, query.first) || !possible(pair.second, query.second)) {
        return Status::outside_range;
    }
    plane::Dome::Verdict verdict{plane::zone::single_phase, {}};
    if (dome_ && !(pair == native_pair &&
                   surface_.outline().surely_single_phase({query.first, query.second}))) {
        verdict = dome_->find(query, hint);
    }
    const Slopes slopes = needs.slopes ? Slopes::all : Slopes::none;
    const auto solve_as = [&](const plane::Dome::Verdict& zone, LocalState& found) {
        if (zone.zones == plane::zone::two_phase) {
            return solve_in_dome(zone.point, slopes, found);
        }
        return zone.zones == 0 || pair.second == Q
                   ? Status::outside_range
                   : solve_in_one_phase(query, zone.zones, slopes, found);
    };
    const Status status =
        dome_ ? dome_->solve(query, verdict, solve_as, state) : solve_as(verdict, state);
    if (status != Status::ok && hint != Phase::unknown) {
        return solve(query, needs, Phase::unknown, state = {});
    }
    (state.*member_of(pair.first)).value = query.first;
    (state.*member_of(pair.second)).value = query.second;
    return status;
}

}  // namespace fluidtab::entropy
