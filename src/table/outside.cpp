#include "table/outside.hpp"

namespace fluidtab {
namespace {

using enum Property;

constexpr PropertySet positive{p, T, rho, c, cp, cv, mu, k};

// The state's derivatives by the query's own inputs.
LocalState by_inputs(const LocalState& state, Pair pair) {
    const Dual first = state.*member_of(pair.first);
    const Dual second = state.*member_of(pair.second);
    LocalState result = state;
    for (const Property property : {p, T, rho, u, h, s, c, cp, cv, mu, k}) {
        const Dual of = state.*member_of(property);
        result.*member_of(property) = {of.value, partial(of, first, second),
                                       partial(of, second, first)};
    }
    return result;
}

// Slopes that vary continuously along the edge of the range. A mixture's own slopes jump at the
// saturation line, so it takes its phases' slopes, weighted by mass.
LocalState edge_slopes(const Model& model, const LocalState& edge, Pair pair, Needs needs) {
    LocalState result = by_inputs(edge, pair);
    const Pressure pressure{edge.p.value};
    LocalState liquid;
    LocalState vapour;
    if (edge.phase != Phase::two_phase ||
        model.answer(make_query(pressure, Quality{0}), needs, {}, liquid) != Status::ok ||
        model.answer(make_query(pressure, Quality{1}), needs, {}, vapour) != Status::ok) {
        return result;
    }
    liquid = by_inputs(liquid, pair);
    vapour = by_inputs(vapour, pair);
    for (const Property property : {p, T, rho, u, h, s, c, cp, cv, mu, k}) {
        const auto member = member_of(property);
        const Dual mixed = mix(liquid.*member, vapour.*member, constant(edge.Q.value));
        result.*member = {(edge.*member).value, mixed.dx, mixed.dy};
    }
    return result;
}

// Linear where the value grows. Where a positive one falls, 1/(1 - z) takes the place of 1 + z:
// the same slope at the edge, and never zero.
Dual continued(Dual edge, double first_step, double second_step, bool stays_positive) {
    const double change = edge.dx * first_step + edge.dy * second_step;
    if (!stays_positive || change >= 0) {
        return {edge.value + change, edge.dx, edge.dy};
    }
    const double factor = 1 / (1 - change / edge.value);
    return chain(edge.value * factor, factor * factor, edge);
}

void extrapolate(const Model& model, const Query& query, const Query& edge, Needs needs,
                 LocalState& state) {
    state = edge_slopes(model, state, query.pair, needs);
    for (const Property property : {p, T, rho, u, h, s, c, cp, cv, mu, k}) {
        Dual& value = state.*member_of(property);
        value = continued(value, query.first - edge.first, query.second - edge.second,
                          positive.contains(property));
    }
    state.*member_of(query.pair.first) = {query.first, 1, 0};
    state.*member_of(query.pair.second) = {query.second, 0, 1};
    if (query.pair.second == u) {
        state.h = state.u + state.p / state.rho;
    } else {
        state.u = state.h - state.p / state.rho;
    }
    state.Q = {state.Q.value};
    state.sigma = {state.sigma.value};
}

// Nothing lies beyond the ends of the saturation line, or at a p, T or rho that is not positive.
bool can_extrapolate(const Query& query) {
    return query.pair.second != Q && (query.first > 0 || !positive.contains(query.pair.first)) &&
           (query.second > 0 || !positive.contains(query.pair.second));
}

}  // namespace

Status continue_outside(const Model& model, const Query& query, Needs needs, Options options,
                        LocalState& state) noexcept {
    const bool extrapolating = options.outside == Outside::extrapolate && can_extrapolate(query);
    needs.slopes = needs.slopes || extrapolating;
    needs.state_slopes_only = needs.without_u = needs.without_h = false;
    const Query edge = nearest_inside(model, query);
    state = {};
    if (model.answer(edge, needs, {Outside::nan, options.hint}, state) != Status::ok) {
        return Status::outside_range;
    }
    if (!extrapolating) {
        return Status::clamped;
    }
    extrapolate(model, query, edge, needs, state);
    return Status::extrapolated;
}

}  // namespace fluidtab
