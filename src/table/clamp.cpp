// Moves a query onto the edge of the range. One input (rho, s or p, in that order of preference)
// is kept if the range holds it at all; the other moves along that line to its nearer end.
#include <algorithm>
#include <cmath>
#include <optional>

#include "table/outside.hpp"

namespace fluidtab {
namespace {

using enum Property;

double clamped(double value, Interval range) {
    return std::min(std::max(value, range.min), range.max);
}

// `wanted` at the state with these inputs, or NaN.
double look_up(const Model& model, Property wanted, Value first, Value second) {
    LocalState state;
    model.answer(make_query(first, second), {}, {}, state);
    return property_of(state, wanted, model.info().constants).value;
}

// The values that `other` takes in the range while `kept` is held.
Interval span_along(const Model& model, Value kept, Property other) {
    const Info& info = model.info();
    Interval span;
    for (const Value edge :
         {Value{T, info.T.min}, Value{T, info.T.max}, Value{p, info.p.min}, Value{p, info.p.max}}) {
        const double end = look_up(model, other, kept, edge);
        span = {std::fmin(span.min, end), std::fmax(span.max, end)};
    }
    return span;
}

// Where an end of the temperature range cuts the dome, the range has a notch in the (p,h), (p,u)
// and (p,s) planes: one wall is the isotherm, the other the tie line. Moving at constant p would
// jump from one wall's far end to the other's, so states in the notch move diagonally.
std::optional<Query> leave_notch(const Model& model, const Query& query, bool cold) {
    const Info& info = model.info();
    if (is_mixture(info)) {
        return std::nullopt;  // a mixture's isotherms cross the dome at a slant
    }
    const Property other = query.pair.second;
    const Temperature edge{cold ? info.T.min : info.T.max};
    const Quality corner{cold ? 1.0 : 0.0};
    const double inward = cold ? 1 : -1;
    const double unit = info.constants.gas_constant * (other == s ? 1 : edge.value);

    const double corner_p = look_up(model, p, edge, corner);
    const double to_tie_line = inward * std::log(corner_p / query.first);
    const double to_isotherm =
        inward * (look_up(model, other, Pressure{query.first}, edge) - query.second) / unit;
    if (!(to_tie_line > 0 && to_isotherm > 0)) {
        return std::nullopt;
    }
    if (to_isotherm < to_tie_line) {
        const Pressure moved{query.first * std::exp(inward * to_isotherm)};
        return make_query(moved, {other, look_up(model, other, moved, edge)});
    }
    const Pressure tie_line{corner_p};
    const double moved =
        look_up(model, other, edge, corner) - inward * (to_isotherm - to_tie_line) * unit;
    const double far_end = look_up(model, other, edge, Quality{1 - corner.value});
    return make_query(tie_line,
                      {other, cold ? std::max(moved, far_end) : std::min(moved, far_end)});
}

// Cold water is densest at 4 C, so an isochore can leave the range through its lowest pressure
// and come back. A state in that gap moves to the gap's nearer end.
double leave_gap(const Model& model, Value kept, Value other, Interval span) {
    const auto inside = [&](double value) {
        return !std::isnan(look_up(model, T, kept, {other.property, value}));
    };
    if (!(other.value > span.min && other.value < span.max) || inside(other.value)) {
        return other.value;
    }
    const auto end_towards = [&](double in) {
        double out = other.value;
        for (int halving = 0; halving < 40; ++halving) {
            const double middle = (in + out) / 2;
            (inside(middle) ? in : out) = middle;
        }
        return in;
    };
    const double below = end_towards(span.min);
    const double above = end_towards(span.max);
    return other.value - below < above - other.value ? below : above;
}

Query clamp_saturated(const Model& model, const Query& query) {
    const Info& info = model.info();
    const Property kept = query.pair.first;
    const Quality quality{clamped(query.second, {0, 1})};
    Interval span = span_along(model, quality, kept);
    const double critical = look_up(model, kept, Pressure{info.constants.pc}, quality);
    span.max = std::fmax(span.max, critical);
    return {query.pair, clamped(query.first, span), quality.value};
}

}  // namespace

Query nearest_inside(const Model& model, const Query& query) noexcept {
    const Info& info = model.info();
    if (query.pair.second == Q) {
        return clamp_saturated(model, query);
    }

    Value kept{query.pair.first, query.first};
    Value other{query.pair.second, query.second};
    if (kept.property != rho && kept.property != p && other.property == s) {
        std::swap(kept, other);
    }
    kept.value = clamped(kept.value, kept.property == rho ? info.rho
                                     : kept.property == s ? info.s
                                                          : info.p);
    if (kept.property == p && other.property != T) {
        for (const bool cold : {true, false}) {
            if (const auto moved = leave_notch(model, make_query(kept, other), cold)) {
                return *moved;
            }
        }
    }
    const Interval span = span_along(model, kept, other.property);
    other.value = clamped(other.value, span);
    // Beside a corner, one edge's end may lie beyond the other edge by the table's own error.
    if (kept.property == rho && (other.property == T || other.property == p)) {
        other.value = clamped(other.value, other.property == T ? info.T : info.p);
    }
    if (kept.property == rho) {
        other.value = leave_gap(model, kept, other, span);
    }
    return make_query(kept, other);
}

}  // namespace fluidtab
