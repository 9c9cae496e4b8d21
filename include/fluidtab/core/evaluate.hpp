// From a located state to its properties: the surface in one phase, the curves in two.
#pragma once

#include "fluidtab/core/quiet_arithmetic.hpp"
#include "fluidtab/core/view.hpp"

namespace fluidtab::core {

/// A point in a surface's plane.
template <class Real>
struct SurfacePoint {
    Real x;
    Real y;
    CellCoordinates<Real> cell;
};

template <class Real>
FLUIDTAB_INLINE SurfacePoint<Real> point_on(const Surface& surface, const Real& x, const Real& y) {
    return {x, y, locate(surface.grid, x, y)};
}

/// Sets p, T, rho, u, h, s and c from the main channels, with derivatives by x and y.
template <class Number, class Channels>
FLUIDTAB_INLINE void assemble(const Surface& surface, const RealOf<Number>& x,
                              const RealOf<Number>& y, const Channels& channels, Needs needs,
                              LocalState<Number>& state) {
    state.T = channels.template channel<Number>(channel::T);
    state.s = channels.template channel<Number>(channel::s);
    state.c = channels.template channel<Number>(channel::c);
    if (surface.over_pressure) {
        state.p = linear<Number>(x, 1, 0);
        state.h = linear<Number>(y, 0, 1);
        state.rho = channels.template channel<Number>(channel::rho_or_p);
        if (!needs.without_u) {
            state.u = state.h - state.p / state.rho;
        }
    } else {
        state.rho = linear<Number>(x, 1, 0);
        state.u = linear<Number>(y, 0, 1);
        state.p = channels.template channel<Number>(channel::rho_or_p);
        if (!needs.without_h) {
            state.h = state.u + state.p / state.rho;
        }
    }
}

namespace detail {

// Beside the range a logarithm's spline may stray, and must not overflow there.
template <class Number>
FLUIDTAB_INLINE Number bounded_exp(const Number& logarithm) {
    Number bounded = logarithm;  // NOLINT(performance-unnecessary-copy-initialization)
    if constexpr (lane_count<RealOf<Number>> == 1) {  // the lanes' exp is bounded by itself
        set_value(bounded, min(max(value_of(logarithm), -300.0), 300.0));
    }
    return exp(bounded);
}

// Sets cp, cv, mu and k as `needs` asks, with the derivatives of a Lower.
template <class Lower, class Number, int Known>
FLUIDTAB_OUT_OF_LINE void add_responses(const View& view, const Surface& surface,
                                        const CellCoordinates<RealOf<Number>>& cell,
                                        const Weights<Known, RealOf<Number>>& weights, Needs needs,
                                        LocalState<Number>& state) {
    constexpr int derivatives = order_of<Lower>;
    if (needs.transport && !view.transport.empty()) {
        const Lower& rho = narrow<Lower>(state.rho);
        const Lower& T = narrow<Lower>(state.T);
        const Grid<2>& grid = view.transport_grid;
        const auto at = locate(grid, value_of(rho), value_of(T));
        const auto logs = evaluate<derivatives, 2>(grid, view.transport, at,
                                                   Weights<derivatives, RealOf<Lower>>(grid, at));
        if (view.properties.contains(Property::mu)) {
            state.mu = widen<Number>(bounded_exp(compose(logs.template channel<Lower>(0), rho, T)));
        }
        if (view.properties.contains(Property::k)) {
            state.k = widen<Number>(bounded_exp(compose(logs.template channel<Lower>(1), rho, T)));
        }
    }
    if (needs.heat_capacities) {
        const auto heat =
            evaluate<derivatives, 2>(surface.grid, surface.heat_capacities, cell, weights);
        state.cp = widen<Number>(1.0 / at_least(positive_floor, heat.template channel<Lower>(0)));
        state.cv = widen<Number>(at_least(positive_floor, heat.template channel<Lower>(1)));
    }
}

}  // namespace detail

/// Sets all but Q, sigma and the phase, with derivatives by x and y.
template <class Number>
FLUIDTAB_INLINE void evaluate_single_phase_inline(const View& view, const Surface& surface,
                                                  const SurfacePoint<RealOf<Number>>& point,
                                                  Needs needs, LocalState<Number>& state) {
    using Real = RealOf<Number>;
    constexpr int derivatives = order_of<Number>;
    const Weights<derivatives, Real> weights(surface.grid, point.cell);
    assemble(surface, point.x, point.y,
             evaluate<derivatives, channel::count>(surface.grid, surface.main, point.cell, weights),
             needs, state);
    if (!needs.heat_capacities && !needs.transport) {
        return;
    }
    if (needs.state_slopes_only) {
        detail::add_responses<Real>(view, surface, point.cell, weights, needs, state);
    } else {
        detail::add_responses<Number>(view, surface, point.cell, weights, needs, state);
    }
}

/// The same as a call, for all but the commonest look-ups.
template <class Number>
FLUIDTAB_OUT_OF_LINE void evaluate_single_phase(const View& view, const Surface& surface,
                                                const SurfacePoint<RealOf<Number>>& point,
                                                Needs needs, LocalState<Number>& state) {
    evaluate_single_phase_inline(view, surface, point, needs, state);
}

namespace detail {

// A saturated phase as the surface has it, and its x and y as functions of the dome's coordinates.
template <class Number>
struct SaturatedState {
    Number x;
    Number y;
    LocalState<Number> state;

    FLUIDTAB_INLINE SaturatedState(const View& view, const Surface& surface, const Number& p,
                                   const Number& h, const Number& v, Needs needs)
        : x(surface.over_pressure ? p : 1.0 / v), y(surface.over_pressure ? h : h - p * v) {
        evaluate_single_phase(view, surface, point_on(surface, value_of(x), value_of(y)), needs,
                              state);
    }

    // Of those members that the phases' mix needs.
    FLUIDTAB_INLINE const LocalState<Number>& along_saturation() {
        state.rho = compose(state.rho, x, y);
        state.cp = compose(state.cp, x, y);
        state.cv = compose(state.cv, x, y);
        state.mu = compose(state.mu, x, y);
        state.k = compose(state.k, x, y);
        return state;
    }
};

// For a file with no curves of cp, cv, mu and k.
template <class Lower, class Number>
FLUIDTAB_OUT_OF_LINE void mix_responses_on_surface(const View& view, const Surface& surface,
                                                   const RealOf<Number>& x, Needs needs,
                                                   LocalState<Number>& state) {
    const QuietArithmetic quiet;  // beyond the range the surface may hold anything
    const auto ends = view.saturation.at<order_of<Lower>>(x).template tie_line<Lower>();
    SaturatedState<Lower> liquid(view, surface, ends.p, ends.liquid.h, ends.liquid.v, needs);
    SaturatedState<Lower> vapour(view, surface, ends.p, ends.vapour.h, ends.vapour.v, needs);
    mix_phases(liquid.along_saturation(), vapour.along_saturation(), state);
}

// Sets cp, cv, mu and k of a two-phase state as `needs` asks, with the derivatives of a Lower.
template <class Lower, class Number>
FLUIDTAB_OUT_OF_LINE void mix_responses(const View& view, const Surface& surface,
                                        const RealOf<Number>& x, const Lower& vapour_volume,
                                        Needs needs, LocalState<Number>& state) {
    if (view.saturated_responses.empty()) {
        mix_responses_on_surface<Lower>(view, surface, x, needs, state);
        return;
    }
    const auto curves =
        evaluate_curves<order_of<Lower>>(view.response_axis, view.saturated_responses, x);
    const Lower& Q = narrow<Lower>(state.Q);
    const auto side = [&](int first) { return curves.template channel<Lower>(first); };
    if (needs.heat_capacities) {
        state.cp = widen<Number>(mix(1.0 / at_least(positive_floor, side(0)),
                                     1.0 / at_least(positive_floor, side(4)), Q));
        state.cv = widen<Number>(
            mix(at_least(positive_floor, side(1)), at_least(positive_floor, side(5)), Q));
    }
    if (needs.transport && view.properties.contains(Property::mu)) {
        state.mu =
            widen<Number>(1.0 / mix(bounded_exp(-1.0 * side(2)), bounded_exp(-1.0 * side(6)), Q));
    }
    if (needs.transport && view.properties.contains(Property::k)) {
        const Lower void_fraction = Q * narrow<Lower>(state.rho) * vapour_volume;
        state.k = widen<Number>(mix(bounded_exp(side(3)), bounded_exp(side(7)), void_fraction));
    }
}

// Where Q is 0 or 1: the curves' values, with that phase's own c, responses and derivatives.
template <class Number>
FLUIDTAB_OUT_OF_LINE void take_saturated_phase(const View& view, const Surface& surface,
                                               const TieLine<Number>& ends, Needs needs,
                                               LocalState<Number>& state) {
    const QuietArithmetic quiet;  // beyond the range the surface may hold anything
    const RealOf<Number> Q = value_of(state.Q);
    const auto is_liquid = Q == 0.0;
    const auto on_line = Q * (1.0 - Q) == 0.0;
    SaturatedState<Number> own(view, surface, ends.p,
                               select(is_liquid, ends.liquid.h, ends.vapour.h),
                               select(is_liquid, ends.liquid.v, ends.vapour.v), needs);
    const auto take = [&](Property property) {
        stored(state, property) =
            select(on_line, stored(own.state, property), stored(state, property));
    };
    using P = Property;
    const P from_curves[] = {P::p, P::T, P::rho, P::u, P::h, P::s, P::Q, P::sigma};
    for (const P property : from_curves) {
        set_value(stored(own.state, property), value_of(stored(state, property)));
        take(property);
    }
    // The responses' curves end with the range, and a liquid's p may come out below it.
    const auto on_curves =
        value_of(ends.p) >= (view.saturated_responses.empty() ? HUGE_VAL : view.range.p.min);
    const P responses[] = {P::cp, P::cv, P::mu, P::k};
    for (const P property : responses) {
        Number& number = stored(own.state, property);
        set_value(number, select(on_curves, value_of(stored(state, property)), value_of(number)));
        take(property);
    }
    take(P::c);
}

}  // namespace detail

/// Sets everything, with derivatives by the saturation coordinate and Q. A saturated phase has
/// its own, by the surface's coordinates.
template <class Number>
FLUIDTAB_INLINE void evaluate_two_phase(const View& view, const Surface& surface,
                                        const CurvesFor<Number>& curves,
                                        const DomePoint<RealOf<Number>>& point, Needs needs,
                                        LocalState<Number>& state) {
    using Real = RealOf<Number>;
    const TieLine<Number> ends = evaluate_equilibrium(view.saturation, curves, point, needs, state);
    const LaneSet saturated = needs.equilibrium ? 0 : where(point.Q * (1.0 - point.Q) == 0.0);
    if (needs.heat_capacities || needs.transport) {
        if (needs.state_slopes_only) {
            detail::mix_responses<Real>(view, surface, point.x, narrow<Real>(ends.vapour.v), needs,
                                        state);
        } else {
            detail::mix_responses<Number>(view, surface, point.x, ends.vapour.v, needs, state);
        }
    }
    if (saturated != 0) {
        detail::take_saturated_phase(view, surface, TieLine<Number>(ends), needs, state);
    }
}

/// The same as a call.
template <class Number>
FLUIDTAB_OUT_OF_LINE void evaluate_two_phase(const View& view, const Surface& surface,
                                             const DomePoint<RealOf<Number>>& point, Needs needs,
                                             LocalState<Number>& state) {
    evaluate_two_phase(view, surface, curves_for<Number>(view.saturation, point.x), point, needs,
                       state);
}

}  // namespace fluidtab::core
