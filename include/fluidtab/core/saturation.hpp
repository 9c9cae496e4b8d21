// The saturation line of a pure or pseudo-pure fluid, and the two-phase states between its sides.
//
// The curves run in x = 1 - sqrt(1 - p/pc). At low pressure x is p/(2 pc); at the critical point,
// where the two sides meet like a square root in p, they are smooth in x.
#pragma once

#include "fluidtab/core/local_state.hpp"
#include "fluidtab/core/roots.hpp"
#include "fluidtab/core/spline.hpp"

namespace fluidtab::core {

template <class Number>
struct SaturatedPhase {
    Number T, h, v, s;
};

/// Liquid and vapour in equilibrium, or the slopes of their properties by x.
template <class Number>
struct TieLine {
    Number p;
    SaturatedPhase<Number> liquid;
    SaturatedPhase<Number> vapour;
};

/// A two-phase state.
template <class Real>
struct DomePoint {
    Real x;
    Real Q;
};

/// The curves at one x, with their first `Order` derivatives.
template <int Order, class Real>
struct CurveDerivatives {
    Real p[4];
    CurvePartials<Order, Real> channels;

    /// The `First`th derivative, with further ones as those of a Number whose dx is by x.
    template <class Number = Real, int First = 0>
    FLUIDTAB_INLINE TieLine<Number> tie_line() const {
        const auto channel = [&](int n) { return channels.template channel<Number, First>(n); };
        return {of_x<Number, First>(p, 1),
                {channel(0), channel(1), channel(2), channel(3)},
                {channel(4), channel(5), channel(6), channel(7)}};
    }
    template <class Number = Real>
    FLUIDTAB_INLINE TieLine<Number> slopes() const {
        return tie_line<Number, 1>();
    }
};

struct Saturation {
    /// Tie lines above this x (p within 1e-6 of pc) are too short to tell states apart.
    static constexpr double top = 1 - 1e-3;

    Axis axis;
    /// Per interval, [power][channel], for T, h, v and s of the liquid and then of the vapour.
    Array<double> curves;
    Array<double> tension;  ///< per interval, [power]; empty if the source has none
    Axis boiling_points;    ///< the liquid's T at the breaks of `axis`; empty if it does not rise
    double pc = 0;
    double bottom = 0;  ///< the lowest x that has an answer: the curves' start, less the tolerance
    double p_bottom = 0;
    double p_top = 0;
    double h_lowest_dew = 0;
    bool glides = false;  ///< whether the dew point is above the bubble point, as in air

    template <class Real>
    static FLUIDTAB_INLINE Real coordinate(const Real& p, double critical_pressure) {
        const Real reduced = p / critical_pressure;
        return reduced / (1.0 + sqrt(1.0 - reduced));
    }
    template <class Real>
    static FLUIDTAB_INLINE Real pressure(const Real& x, double critical_pressure) {
        return critical_pressure * x * (2.0 - x);
    }

    FLUIDTAB_INLINE bool exists() const { return !curves.empty(); }
    /// Whether states at this pressure can be in the dome.
    FLUIDTAB_INLINE bool spans(double p) const { return exists() && p >= p_bottom && p <= p_top; }
    /// Whether (p,h) lies under the lowest tie line or beside its liquid, and so out of range.
    FLUIDTAB_INLINE bool beneath(double p, double h) const {
        return p < p_bottom && h < h_lowest_dew;
    }

    template <int Order, class Real>
    FLUIDTAB_INLINE CurveDerivatives<Order, Real> at(const Real& x) const {
        return {{pressure(x, pc), 2 * pc * (1.0 - x), -2 * pc, 0.0},
                evaluate_curves<Order>(axis, curves, x)};
    }
    FLUIDTAB_FUNCTION TieLine<double> tie_line(double x) const { return at<0>(x).tie_line(); }
    FLUIDTAB_FUNCTION TieLine<double> slopes(double x) const { return at<1>(x).slopes(); }

    template <class Visitor>
    void for_each_array(Visitor& visit) {
        axis.for_each_array(visit);
        boiling_points.for_each_array(visit);
        visit(curves);
        visit(tension);
    }
};

template <class Number>
struct TieEnds {
    Number liquid;
    Number vapour;
};

/// T, h, s or u at both ends of a tie line. For rho it gives v, which obeys the lever rule.
template <class Number>
FLUIDTAB_INLINE TieEnds<Number> ends_of(const TieLine<Number>& line, Property property) {
    switch (property) {
        case Property::T: return {line.liquid.T, line.vapour.T};
        case Property::rho: return {line.liquid.v, line.vapour.v};
        case Property::h: return {line.liquid.h, line.vapour.h};
        case Property::s: return {line.liquid.s, line.vapour.s};
        default:
            return {line.liquid.h - line.p * line.liquid.v, line.vapour.h - line.p * line.vapour.v};
    }
}

/// Their slopes by x.
template <class Real>
FLUIDTAB_INLINE TieEnds<Real> end_slopes(const TieLine<Real>& line, const TieLine<Real>& slope,
                                         Property property) {
    if (property != Property::u) {
        return ends_of(slope, property);
    }
    return {slope.liquid.h - slope.p * line.liquid.v - line.p * slope.liquid.v,
            slope.vapour.h - slope.p * line.vapour.v - line.p * slope.vapour.v};
}

/// Two inputs, neither of them p. The lever, v or s, gives Q on any tie line. The other input
/// matches on the state's own tie line alone.
template <class Real>
struct TieInputs {
    Property lever;  ///< rho stands for v
    Real amount;
    Property matched;
    Real target;
};

/// How a state lies against one tie line.
template <class Real>
struct TieFit {
    Real Q;             ///< that gives the lever its amount
    Real dQ_dx;         ///< at a constant lever
    Real excess;        ///< the matched property at that Q, less its target
    Real excess_slope;  ///< by x; positive throughout the dome

    FLUIDTAB_INLINE TieFit(const TieLine<Real>& line, const TieLine<Real>& slope,
                           const TieInputs<Real>& inputs) {
        const TieEnds<Real> lever = ends_of(line, inputs.lever);
        const TieEnds<Real> lever_slope = end_slopes(line, slope, inputs.lever);
        const TieEnds<Real> matched = ends_of(line, inputs.matched);
        const TieEnds<Real> matched_slope = end_slopes(line, slope, inputs.matched);
        const Real per_gap = 1.0 / (lever.vapour - lever.liquid);
        Q = (inputs.amount - lever.liquid) * per_gap;
        dQ_dx = -mix(lever_slope.liquid, lever_slope.vapour, Q) * per_gap;
        excess = mix(matched.liquid, matched.vapour, Q) - inputs.target;
        excess_slope = mix(matched_slope.liquid, matched_slope.vapour, Q) +
                       dQ_dx * (matched.vapour - matched.liquid);
    }

    /// The isochore has left the dome at this tie line, and the state lies higher still. Only cold
    /// water, whose liquid shrinks as it warms, can enter the dome on the way up.
    FLUIDTAB_INLINE bool shows_single_phase() const {
        return excess < 0 && excess_slope > 0 && (Q > 1 || (Q < 0 && dQ_dx < 0));
    }
};

/// The quality at which `property` (h, s, u or rho) has this value on the tie line at x. It lies
/// beyond [0, 1] in one phase, and is exactly 0 or 1 within round-off of the line.
FLUIDTAB_FUNCTION double quality(const TieLine<double>& line, double x, Property property,
                                 double value) {
    // Round-off in p moves x by 1/(1 - x) times as much.
    const double noise = 4e-15 / (1 - x);
    const TieEnds<double> ends = ends_of(line, property);
    TieEnds<double> band{};
    if (property == Property::rho) {
        const double relative = 25 * noise / (1 - x);
        band = {relative * ends.liquid, relative * ends.vapour};
        value = 1 / value;
    } else {
        band.liquid = band.vapour = noise * (abs(ends.liquid) + abs(ends.vapour));
    }
    if (abs(value - ends.liquid) <= band.liquid) {
        return 0;
    }
    return abs(value - ends.vapour) <= band.vapour
               ? 1
               : (value - ends.liquid) / (ends.vapour - ends.liquid);
}

/// The polynomial in x for T at quality Q, on each lane's interval.
template <class Real>
FLUIDTAB_INLINE void temperature_piece(const Saturation& saturation, const Coordinate<Real>& at,
                                       const Real& Q, Real (&powers)[order]) {
    FLUIDTAB_UNROLL
    for (std::size_t power = 0; power < order; ++power) {
        const auto side = [&](std::size_t channel) {
            return gather<Real>([&](int n) {
                return saturation
                    .curves[at.interval_of(n) * basis_size + power * row_size + channel];
            });
        };
        powers[power] = mix(side(0), side(4), Q);
    }
}

/// The x at which a state of quality Q has temperature T; NaN if there is none.
FLUIDTAB_FUNCTION double at_temperature(const Saturation& saturation, double T, double Q) {
    const Axis& axis = saturation.axis;
    Coordinate<double> at{};
    for (std::size_t count = axis.intervals(); count > 1; count -= count / 2) {
        const double* row = &saturation.curves[(at.interval + count / 2) * basis_size];
        at.set_interval(0, at.interval + (mix(row[0], row[4], Q) <= T ? count / 2 : 0));
    }
    double piece[order];
    temperature_piece(saturation, at, Q, piece);
    piece[0] -= T;
    const double start = axis.start(at.interval);
    const double offset = find_root([&](double t) { return quintic(piece, t); },
                                    at.interval == 0 ? saturation.bottom - start : 0,
                                    axis.width(at.interval), -piece[0] / piece[1], 4e-16 * T);
    // The curve's own end may miss the critical temperature by the error of its fit.
    const double allowed = at.interval + 1 == axis.intervals() ? 1e-8 : 1e-12;
    return abs(quintic(piece, offset).value) <= allowed * T ? start + offset : +no_value;
}

/// c^2 = -v^2 dp/dv|s, with Q changing so that s stays constant.
template <class Number>
FLUIDTAB_INLINE Number equilibrium_sound_speed(const TieLine<Number>& line,
                                               const TieLine<Number>& slope, const Number& Q) {
    const Number s_gap = line.vapour.s - line.liquid.s;
    const Number shrinking =
        (line.vapour.v - line.liquid.v) * mix(slope.liquid.s, slope.vapour.s, Q) -
        s_gap * mix(slope.liquid.v, slope.vapour.v, Q);
    // Next to the critical point both factors vanish, and the fit's error may set their signs.
    return mix(line.liquid.v, line.vapour.v, Q) * sqrt(abs(slope.p * s_gap / shrinking));
}

/// N/m, with derivatives by x.
template <class Number>
FLUIDTAB_FUNCTION Number surface_tension(const Saturation& saturation, const RealOf<Number>& x) {
    using Real = RealOf<Number>;
    const Coordinate<Real> at = locate(saturation.axis, x);
    Number sum = linear<Number>(0.0);
    for (std::size_t power = order; power-- > 0;) {
        sum = sum * linear<Number>(at.offset, 1) + linear<Number>(gather<Real>([&](int n) {
                  return saturation.tension[at.interval_of(n) * order + power];
              }));
    }
    return at_least(0.0, sum);
}

namespace detail {

template <class Number>
FLUIDTAB_OUT_OF_LINE Number sound_speed_with_slopes(const Saturation& saturation,
                                                    const DomePoint<RealOf<Number>>& point) {
    const auto curves = saturation.at<order_of<Number> + 1>(min(point.x, +Saturation::top));
    return equilibrium_sound_speed(curves.template tie_line<Number>(),
                                   curves.template slopes<Number>(), linear<Number>(point.Q, 0, 1));
}

}  // namespace detail

/// The curves with as many derivatives as a Number needs: c is made of their slopes.
template <class Number>
using CurvesFor = CurveDerivatives<(order_of<Number> > 1 ? order_of<Number> : 1), RealOf<Number>>;

template <class Number>
FLUIDTAB_INLINE CurvesFor<Number> curves_for(const Saturation& saturation,
                                             const RealOf<Number>& x) {
    return saturation.at<(order_of<Number> > 1 ? order_of<Number> : 1)>(x);
}

/// Sets p, T, rho, u, h, s, c, Q, sigma and the phase by the lever rule, with derivatives by x and
/// Q. Returns the saturated phases in the same coordinates.
template <class Number>
FLUIDTAB_INLINE TieLine<Number> evaluate_equilibrium(const Saturation& saturation,
                                                     const CurvesFor<Number>& curves,
                                                     const DomePoint<RealOf<Number>>& point,
                                                     Needs needs, LocalState<Number>& state) {
    const TieLine<Number> ends = curves.template tie_line<Number>();
    const auto Q = linear<Number>(point.Q, 0, 1);
    const Number v = mix(ends.liquid.v, ends.vapour.v, Q);
    state.p = ends.p;
    state.T = mix(ends.liquid.T, ends.vapour.T, Q);
    state.rho = 1.0 / v;
    state.h = mix(ends.liquid.h, ends.vapour.h, Q);
    state.s = mix(ends.liquid.s, ends.vapour.s, Q);
    state.u = state.h - state.p * v;
    state.Q = Q;
    state.phase = Phase::two_phase;
    if ((needs.slopes && !needs.state_slopes_only) || where(point.x > +Saturation::top) != 0) {
        state.c = detail::sound_speed_with_slopes<Number>(saturation, point);
    } else {
        state.c =
            widen<Number>(equilibrium_sound_speed(curves.tie_line(), curves.slopes(), point.Q));
    }
    if (needs.surface_tension && !saturation.tension.empty()) {
        state.sigma = surface_tension<Number>(saturation, point.x);
    }
    return ends;
}

}  // namespace fluidtab::core
