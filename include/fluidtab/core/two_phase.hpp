// Two-phase states by plain Newton steps, for one state or for lanes. Each function returns the
// lanes that it is sure of.
#pragma once

#include "fluidtab/core/evaluate.hpp"
#include "fluidtab/core/scales.hpp"

namespace fluidtab::core {

/// The lanes that are in the range even if their p has no error.
template <class Number>
FLUIDTAB_INLINE LaneSet in_range(const View& view, const LocalState<Number>& state) {
    return view.range.contains(value_of(state.p), value_of(state.T), value_of(state.p));
}

/// A state returns its inputs exactly.
template <class Number, class Real>
FLUIDTAB_INLINE void restore_inputs(Pair pair, const Real& first, const Real& second,
                                    LocalState<Number>& state) {
    set_value(stored(state, pair.first), first);
    set_value(stored(state, pair.second), second);
}

/// The x from which to seek the tie line through a point of the plane (rho,u).
template <class Real>
FLUIDTAB_INLINE Real tie_line_start(const View& view, const CellCoordinates<Real>& cell) {
    const InitialGuess guess{view.by_density.x(), view.by_density.y(), view.tie_line_guess};
    return guess.value(cell.along[0], cell.along[1]);
}

/// Nearer to the saturation line than this, in Q, search.hpp decides the phase.
inline constexpr double quality_margin = 1e-7;

/// Sets the x at which a state of quality Q has temperature T.
template <class Real>
FLUIDTAB_OUT_OF_LINE LaneSet follow_isotherm(const Saturation& saturation, const Real& T,
                                             const Real& Q, Real& x) {
    constexpr int max_intervals = 4;
    const Axis& boiling = saturation.boiling_points;
    if (boiling.knots.empty()) {
        return 0;
    }
    Coordinate<Real> at = locate(boiling, T);
    const Real fraction = at.offset / at.width;
    measure(saturation.axis, at);
    at.offset = fraction * at.width;
    const LaneSet lanes = on_axis(boiling, T);
    LaneSet solved = 0;
    for (int tried = 0; tried < max_intervals; ++tried) {
        Real powers[order];
        temperature_piece(saturation, at, Q, powers);
        powers[0] = powers[0] - T;
        solved = solve_in_interval([&](const Real& t) { return quintic(powers, t); }, at.width,
                                   lanes, at.offset);
        x = start_of(saturation.axis, at) + at.offset;
        if (solved == lanes) {
            break;
        }
        locate(saturation.axis, x, at);
    }
    return solved & on_axis(saturation.axis, x);
}

/// Seeks the tie line through a state, from point.x.
template <class Real>
FLUIDTAB_OUT_OF_LINE LaneSet follow_tie_line(const Saturation& saturation,
                                             const TieInputs<Real>& inputs, LaneSet lanes,
                                             DomePoint<Real>& point) {
    constexpr int max_steps = 7;
    Real x = point.x;
    LaneSet converged = 0;
    for (int n = 0; n < max_steps && (lanes & ~converged) != 0; ++n) {
        x = min(max(x, saturation.bottom), +Saturation::top);
        const auto curves = saturation.at<1>(x);
        const TieFit<Real> fit(curves.tie_line(), curves.slopes(), inputs);
        const Real step = -fit.excess / fit.excess_slope;
        x = x + step;
        point = {x, fit.Q + fit.dQ_dx * step};
        // x may span many of its own sizes, where an offset spans a small share of a property.
        converged = where(abs(step) <= 0.1 * last_newton_step * min(x, 1.0 - x));
        lanes &= where(fit.excess_slope > 0.0);
    }
    return lanes & converged & between(x, saturation.bottom, Saturation::top);
}

namespace detail {

template <class Real>
FLUIDTAB_INLINE LaneSet find_on_tie_line(const View& view, const Route& route, const Real& first,
                                         const Real& second, DomePoint<Real>& point) {
    const Saturation& saturation = view.saturation;
    const Pair pair = route.pair;
    // An inverted pair has the surface's error on the other side of the saturation line.
    const double margin =
        route.kind == Route::Kind::native ? +quality_margin : 50 * view.range.slack;
    if (route.kind == Route::Kind::saturated) {
        point.Q = second;
        return follow_isotherm(saturation, first, second, point.x) & between(second, 0, 1);
    }

    const TieInputs<Real> inputs =
        pair.first == Property::rho ? TieInputs<Real>{pair.first, 1.0 / first, pair.second, second}
                                    : TieInputs<Real>{pair.second, second, pair.first, first};
    LaneSet lanes = all_lanes<Real>;
    Real& start = point.x;
    if (inputs.matched == Property::T) {
        lanes = follow_isotherm(saturation, inputs.target, Real(0.5), start);
    } else if (route.kind == Route::Kind::native) {
        start = tie_line_start(view, locate(route.surface->grid, first, second));
    } else {
        const InitialGuess guess = route.guess();
        const Coordinate<Real> across = locate(guess.across, first);
        const Coordinate<Real> along = guess.search(across, route.sign() * second);
        if (pair.first == Property::rho) {
            start = tie_line_start(view, CellCoordinates<Real>{{across, along}});
        } else if (saturation.glides) {
            return 0;  // its two-phase states overlap its liquid in (h,s)
        } else {
            const Real p = start_of(guess.along, along) + along.offset;
            start = Saturation::coordinate(min(p, saturation.p_top), saturation.pc);
        }
    }
    lanes = follow_tie_line(saturation, inputs, lanes, point);
    return lanes & between(point.Q, margin, 1 - margin);
}

}  // namespace detail

/// For a pair with p, which gives the tie line at once.
template <class Number, class Real>
FLUIDTAB_INLINE LaneSet answer_on_isobar(const View& view, const Route& route, const Real& first,
                                         const Real& second, Needs needs,
                                         LocalState<Number>& state) {
    const Saturation& saturation = view.saturation;
    const Pair pair = route.pair;
    const bool by_density = pair.first == Property::rho;
    const Real& p = by_density ? second : first;
    LaneSet lanes = between(p, saturation.p_bottom, saturation.p_top);
    if (lanes == 0 || !saturation.exists() || pair.second == Property::T) {
        return 0;
    }
    DomePoint<Real> point{Saturation::coordinate(p, saturation.pc), second};
    const CurvesFor<Number> curves = curves_for<Number>(saturation, point.x);
    if (pair.second == Property::Q) {
        lanes &= between(second, 0, 1);
    } else {
        const TieEnds<Real> ends =
            ends_of(curves.tie_line(), by_density ? pair.first : pair.second);
        point.Q = ((by_density ? 1.0 / first : second) - ends.liquid) / (ends.vapour - ends.liquid);
        lanes &= between(point.Q, quality_margin, 1 - quality_margin);
    }
    if (lanes == 0) {
        return 0;
    }
    evaluate_two_phase(view, *route.surface, curves, point, needs, state);
    restore_inputs(pair, first, second, state);
    return lanes & in_range(view, state);
}

template <class Number, class Real>
FLUIDTAB_INLINE LaneSet answer_two_phase(const View& view, const Route& route, const Real& first,
                                         const Real& second, Needs needs,
                                         LocalState<Number>& state) {
    if (route.has_pressure()) {
        return answer_on_isobar(view, route, first, second, needs, state);
    }
    DomePoint<Real> point{0.0, 0.0};
    const LaneSet lanes =
        view.saturation.exists() ? detail::find_on_tie_line(view, route, first, second, point) : 0;
    if (lanes == 0) {
        return 0;
    }
    evaluate_two_phase(view, *route.surface, point, needs, state);
    restore_inputs(route.pair, first, second, state);
    return lanes & in_range(view, state);
}

}  // namespace fluidtab::core
