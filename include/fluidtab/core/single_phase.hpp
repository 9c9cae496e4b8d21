// Single-phase states by plain Newton steps, for one state or for lanes. Each function returns the
// lanes that it is sure of. The rest go to two_phase.hpp, and then to search.hpp.
#pragma once

#include "fluidtab/core/evaluate.hpp"
#include "fluidtab/core/two_phase.hpp"

namespace fluidtab::core {
namespace detail {

// Whether a point in a cell that the saturation line cuts is clear of the dome. An inversion
// carries the surface's error into the point, so it must be further off.
FLUIDTAB_OUT_OF_LINE bool is_clear_of_dome(const View& view, Pair pair, bool over_pressure,
                                           double x, double y, double second) {
    const Saturation& saturation = view.saturation;
    if (!saturation.exists()) {
        return true;
    }
    const double error =
        pair == (over_pressure ? Pair{Property::p, Property::h} : Pair{Property::rho, Property::u})
            ? 0
            : view.range.slack;
    const double reach = (1e-10 + 20 * error) * error_scale(Property::u, y, view.fluid);
    if (!over_pressure) {
        const double reduced = x / view.fluid.rhoc;
        const double wider = reduced > 0.4 && reduced < 1.7 ? 100 : 1;  // as is the error there
        return reduced > 1 ? view.liquid_density.is_passed(y, wider * reach, x * (1 - 0.1 * error))
                           : view.vapour_energy.is_passed(x, 0, y - wider * reach);
    }
    if (!saturation.spans(x)) {
        return !saturation.beneath(x, y);
    }
    const TieLine<double> line =
        saturation.at<0>(Saturation::coordinate(x, saturation.pc)).tie_line();
    const bool isotherm = pair.second == Property::T;
    const double band = view.range.slack * second;
    return y < line.liquid.h - reach
               ? !isotherm || second < line.liquid.T - band
               : y > line.vapour.h + reach && (!isotherm || second > line.vapour.T + band);
}

// Those of `lanes` that lie on the surface.
template <class Real>
FLUIDTAB_INLINE LaneSet on_surface(const View& view, const Route& route,
                                   const SurfacePoint<Real>& point, const Real& second,
                                   LaneSet lanes) {
    LaneSet unusual = 0;
    FLUIDTAB_UNROLL
    for (int n = 0; n < lane_count<Real>; ++n) {
        unusual = 2 * unusual + where(cell::may_be_two_phase(
                                    route.surface->flags(point.cell, lane_count<Real> - 1 - n)));
    }
    for (unusual &= lanes; unusual != 0; unusual &= unusual - 1) {
        const int n = first_lane(unusual);
        const std::uint8_t flags = route.surface->flags(point.cell, n);
        if ((flags & cell::fitted) == 0 ||
            !is_clear_of_dome(view, route.pair, route.surface->over_pressure, lane(point.x, n),
                              lane(point.y, n), lane(second, n))) {
            lanes &= ~(1U << n);
        }
    }
    return lanes;
}

// Holds `held`, and solves for the other coordinate. Within a cell each channel is a quintic along
// that line, so Newton's method runs on six numbers.
template <class Real>
FLUIDTAB_INLINE LaneSet solve_on_line(const Route& route, const Real& held, const Real& target,
                                      SurfacePoint<Real>& point,
                                      CellPolynomials<channel::count, Real>& polynomials) {
    constexpr int max_cells = 3;
    const Surface& surface = *route.surface;
    const InitialGuess guess = route.guess();
    const int moving = route.moving();
    const Property wanted = route.pair.second;
    Coordinate<Real>& across = point.cell.along[1 - moving];
    Coordinate<Real>& along = point.cell.along[moving];
    locate(guess.across, held, across);
    along = guess.search(across, route.sign() * target);

    LaneSet open = 0;
    for (int n = 0; n < lane_count<Real>; ++n) {
        open |= LaneSet{surface.flags(point.cell, n)} % 2 << n;
    }
    open &= on_axis(guess.across, held);
    if (open == 0) {
        return 0;
    }
    AxisWeights<0, Real> weights;
    weights.set(surface.grid.basis[1 - moving], across);
    LaneSet stale = all_lanes<Real>;

    LaneSet solved = 0;
    for (int tried = 1;; ++tried) {
        for (; stale != 0; stale &= stale - 1) {
            polynomials.restrict_to_line(surface.grid, surface.main, point.cell, moving, weights,
                                         first_lane(stale));
        }
        Real powers[order];
        polynomials.coefficients_of(wanted == Property::T   ? channel::T
                                    : wanted == Property::s ? channel::s
                                                            : channel::rho_or_p,
                                    powers);
        const Real start = start_of(guess.along, along);
        if (wanted == Property::h) {  // rho (h - target) = p + rho (u - target)
            powers[0] = powers[0] + held * (start - target);
            powers[1] = powers[1] + held;
        } else if (wanted != Property::u) {
            powers[0] = powers[0] - target;
        }
        const auto residual = [&](const Real& t) -> ValueAndSlope<Real> {
            const ValueAndSlope<Real> at = quintic(powers, t);
            if (wanted == Property::u) {  // rho (u - target) = rho (h - target) - p
                const Real work = start - target + t;
                return {at.value * work - held, at.slope * work + at.value};
            }
            return moving == 1 ? at : ValueAndSlope<Real>{-at.value, -at.slope};
        };
        solved |= solve_in_interval(residual, along.width, open, along.offset);
        const Real root = start + along.offset;
        open &= ~solved & on_axis(guess.along, root);
        if (open == 0 || tried == max_cells) {
            point.x = moving == 1 ? held : root;
            point.y = moving == 1 ? root : held;
            return solved;
        }
        for (LaneSet left = open; left != 0; left &= left - 1) {
            const int n = first_lane(left);
            const Coordinate<double> next = guess.along.locate(lane(root, n));
            along.set_interval(n, next.interval);
            lane(along.offset, n) = next.offset;
            lane(along.width, n) = next.width;
            open &= ~((LaneSet{surface.flags(point.cell, n)} % 2 ^ 1) << n);
        }
        stale = open;
    }
}

// (T,s), by Newton's method in both p and h.
template <class Real>
FLUIDTAB_OUT_OF_LINE LaneSet solve_on_isotherm(const View& view, const Real& T, const Real& s,
                                               SurfacePoint<Real>& point) {
    constexpr int max_steps = 7;
    const Surface& surface = view.by_pressure;
    const Saturation& saturation = view.saturation;
    LaneSet lanes = on_axis(view.isotherms, T);
    Real lowest = surface.x().min();
    Real highest = surface.x().max();
    if (saturation.exists() && where(T < view.fluid.Tc) != 0) {
        Real x = 0.0;
        const LaneSet boils = follow_isotherm(saturation, T, Real(0.5), x);
        const TieLine<Real> line = saturation.at<0>(x).tie_line();
        // Cold water's liquid overlaps the dome, which then has the first claim.
        const Real Q = (s - line.liquid.s) / (line.vapour.s - line.liquid.s);
        lanes &= ~(boils & between(Q, -1e-10, 1 + 1e-10));
        for (LaneSet left = boils; left != 0; left &= left - 1) {
            const int n = first_lane(left);
            lane(lane(s, n) < lane(line.liquid.s, n) ? lowest : highest, n) = lane(line.p, n);
        }
    }
    if (lanes == 0) {
        return 0;
    }

    const InitialGuess isotherms{view.isotherms, surface.x(), view.isotherm_guess};
    const Coordinate<Real> guessed = isotherms.search(locate(view.isotherms, T), -s);
    Real p = min(max(start_of(surface.x(), guessed) + guessed.offset, lowest), highest);
    const Coordinate<Real> on_isobar =
        route_of(view, {Property::p, Property::s}).guess().search(locate(surface.x(), p), s);
    Real h = start_of(surface.y(), on_isobar) + on_isobar.offset;

    LaneSet converged = 0;
    for (int step = 0; step < max_steps && (lanes & ~converged) != 0; ++step) {
        const CellCoordinates<Real> cell = locate(surface.grid, p, h);
        const auto channels = evaluate<1, channel::count>(surface.grid, surface.main, cell,
                                                          Weights<1, Real>(surface.grid, cell));
        const auto a = channels.template channel<Dual<Real>>(channel::T);
        const auto b = channels.template channel<Dual<Real>>(channel::s);
        const Real inverse = 1.0 / (a.dx * b.dy - a.dy * b.dx);
        const Real dp = ((b.value - s) * a.dy - (a.value - T) * b.dy) * inverse;
        const Real dh = ((a.value - T) * b.dx - (b.value - s) * a.dx) * inverse;
        // The Jacobian is positive where the fluid expands as it warms.
        converged = where(inverse > 0.0) &
                    where(abs(dp) <= last_newton_step * cell.along[0].width) &
                    where(abs(dh) <= last_newton_step * cell.along[1].width);
        p = min(max(p + dp, 0.9 * lowest), 1.1 * highest);
        h = h + dh;
    }
    point = point_on(surface, p, h);
    return lanes & converged & on_axis(surface.x(), p) & on_axis(surface.y(), h);
}

}  // namespace detail

/// The lanes of a native pair that have one phase.
template <class Real>
FLUIDTAB_INLINE LaneSet single_phase_lanes(const View& view, const Route& route,
                                           const SurfacePoint<Real>& point) {
    const LaneSet on_grid =
        on_axis(route.surface->x(), point.x) & on_axis(route.surface->y(), point.y);
    return detail::on_surface(view, route, point, point.y, on_grid);
}

/// For those `lanes`.
template <class Number, class Real>
FLUIDTAB_INLINE LaneSet answer_native(const View& view, const Route& route,
                                      const SurfacePoint<Real>& point, LaneSet lanes, Needs needs,
                                      LocalState<Number>& state) {
    if (lanes == 0) {
        return 0;
    }
    evaluate_single_phase_inline(view, *route.surface, point, needs, state);
    return lanes & in_range(view, state);
}

template <class Number>
FLUIDTAB_INLINE LaneSet answer_native(const View& view, const Route& route, double x, double y,
                                      Needs needs, LocalState<Number>& state) {
    const SurfacePoint<double> point = point_on(*route.surface, x, y);
    return answer_native(view, route, point, single_phase_lanes(view, route, point), needs, state);
}

/// For an inverted pair, or (T,s).
template <class Number, class Real>
FLUIDTAB_OUT_OF_LINE LaneSet answer_inverted(const View& view, const Route& route,
                                             const Real& first, const Real& second, Needs needs,
                                             LocalState<Number>& state) {
    const Surface& surface = *route.surface;
    const bool on_line = route.kind == Route::Kind::inverted;
    SurfacePoint<Real> point;
    CellPolynomials<channel::count, Real> polynomials;
    LaneSet lanes = on_line ? detail::solve_on_line(route, first, second, point, polynomials)
                            : detail::solve_on_isotherm(view, first, second, point);
    lanes = lanes == 0 ? 0 : detail::on_surface(view, route, point, second, lanes);
    if (lanes == 0) {
        return 0;
    }
    if (order_of < Number >> 0 || !on_line || needs.heat_capacities || needs.transport) {
        evaluate_single_phase(view, surface, point, needs, state);
    } else if constexpr (order_of<Number> == 0) {
        assemble(surface, point.x, point.y,
                 polynomials.values(point.cell.along[route.moving()].offset), needs, state);
    }
    restore_inputs(route.pair, first, second, state);
    return lanes & in_range(view, state);
}

}  // namespace fluidtab::core
