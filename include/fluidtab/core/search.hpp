// Bracketed searches for one state by any pair. They settle what plain Newton steps leave open:
// states beside the saturation line, the critical point or the range's edge, and those beyond it.
#pragma once

#include "fluidtab/core/located_state.hpp"

namespace fluidtab::core {
namespace detail {

inline constexpr double round_off = 1e-14;  // of a spline's value, on the property's scale

using SlopedState = LocalState<Dual<double>>;

// The slopes of p, T, rho, u, h and s.
FLUIDTAB_INLINE constexpr Needs state_slopes(bool equilibrium) {
    return {true, false, false, false, equilibrium, true};
}

// Follows a root search, and keeps the state that came closest.
class Closest {
public:
    FLUIDTAB_INLINE void offer(const LocatedState& located, const SlopedState& state,
                               double residual) {
        if (abs(residual) < miss_) {
            located_ = located;
            miss_ = abs(residual);
            p_ = state.p.value;
            T_ = state.T.value;
        }
    }
    // A search can end at the edge of the range, or in the small jump across saturation.
    FLUIDTAB_INLINE LocatedState if_close(const View& view) const {
        const double factor = in_critical_box(p_, T_, view.fluid) ? +critical_box_factor : 1;
        return miss_ <= factor * view.range.slack ? located_ : LocatedState{};
    }

private:
    LocatedState located_;
    double miss_ = HUGE_VAL;
    double p_ = no_value;
    double T_ = no_value;
};

// An inverted pair: holds its first input, and solves for the second along that line.
class LineSearch {
public:
    FLUIDTAB_INLINE LineSearch(const View& view, const Route& route, double held, double target)
        : view_(view), route_(route), guess_(route.guess()), held_(held), target_(target) {}

    FLUIDTAB_OUT_OF_LINE LocatedState find(Phase hint) const {
        if (!guess_.across.contains(held_)) {
            return {};
        }
        const Saturation& saturation = view_.saturation;
        if (route_.pair.first == Property::p && saturation.spans(held_)) {
            return find_on_isobar(hint);
        }
        const Interval whole{guess_.along.min(), guess_.along.max()};
        if (route_.pair.second == Property::p && saturation.spans(target_)) {
            const double x = Saturation::coordinate(target_, saturation.pc);
            const double Q = quality(saturation.tie_line(x), x, Property::rho, held_);
            return Q >= 0 && Q <= 1 ? in_dome(x, Q) : search({whole, true});
        }
        const LocatedState found = search({whole, false});
        if (!saturation.exists() || along_y() || found.kind == Kind::surface) {
            return found;
        }
        // A pseudo-pure fluid's two-phase states overlap its liquid in (h,s), and the search may
        // have followed them out of the range.
        if (found.kind == Kind::dome) {
            const TieLine<double> line = saturation.tie_line(found.dome.x);
            const double T = mix(line.liquid.T, line.vapour.T, found.dome.Q);
            if (view_.range.contains(line.p, T, line.p) != 0) {
                return found;
            }
        }
        const LocatedState liquid = search({whole, true});
        return liquid.kind != Kind::nowhere || !saturation.glides ? liquid
                                                                  : search({whole, false, true});
    }

private:
    using Kind = LocatedState::Kind;

    struct Limits {
        Interval bracket;
        bool single_phase;         // known beforehand
        bool before_turn = false;  // of two solutions, seek the one lower on the line
    };

    FLUIDTAB_INLINE bool along_y() const { return route_.moving() == 1; }

    FLUIDTAB_FUNCTION LocatedState find_on_isobar(Phase hint) const {
        const double x = Saturation::coordinate(held_, view_.saturation.pc);
        const TieLine<double> line = view_.saturation.tie_line(x);

        double Q = 0;
        if (route_.pair.second != Property::T) {
            Q = quality(line, x, route_.pair.second, target_);
        } else {
            // The curves are a thousand times as accurate as the surface. A hint reaches further.
            const double tolerance = view_.tolerance * target_;
            const double on_line = 1e-3 * tolerance;
            const double above_bubble = target_ - line.liquid.T;
            const double above_dew = target_ - line.vapour.T;
            if (hint == Phase::vapour && abs(above_dew) <= tolerance) {
                Q = 2;
            } else if (above_bubble <= (hint == Phase::liquid ? tolerance : on_line)) {
                Q = -1;
            } else {  // only a pseudo-pure fluid has room between its bubble and dew points
                Q = above_dew >= -on_line ? 2 : above_bubble / (line.vapour.T - line.liquid.T);
            }
        }

        if (Q >= 0 && Q <= 1) {
            return in_dome(x, Q);
        }
        const Axis& h = guess_.along;
        const Interval side{Q < 0 ? h.min() : max(line.vapour.h, h.min()),
                            Q < 0 ? min(line.liquid.h, h.max()) : h.max()};
        return side.min <= side.max ? search({side, true}) : LocatedState{};
    }

    // For a point that is nowhere. The nearest fitted cell decides. The initial guess is rough,
    // and is asked only deep in a gap between two.
    FLUIDTAB_FUNCTION bool lies_too_low(const LocatedState& located) const {
        if (located.beneath_dome) {
            return true;
        }
        const int moving = route_.moving();
        const Coordinate<double>& along = located.point.cell.along[moving];
        const std::size_t intervals = guess_.along.intervals();
        const auto fitted = [&](std::uint32_t interval) {
            CellCoordinates<double> cell = located.point.cell;
            cell.along[moving].interval = interval;
            return interval < intervals && (route_.surface->flags(cell) & cell::fitted) != 0;
        };
        const auto nearest_fitted = [&](bool upward) {
            std::uint32_t distance = 1;
            while (distance <= intervals &&
                   !fitted(upward ? along.interval + distance : along.interval - distance)) {
                ++distance;
            }
            return distance;
        };
        const std::uint32_t above = nearest_fitted(true);
        const std::uint32_t below = nearest_fitted(false);
        if (above <= 3 || below <= 3 || above > intervals || below > intervals) {
            return above < below;
        }
        return guess_.value(located.point.cell.along[1 - moving], along) < route_.sign() * target_;
    }

    // Whether the target lies so far beyond a nearby wall that closing in on the wall is no use.
    FLUIDTAB_FUNCTION bool is_out_of_reach(const SurfacePoint<double>& point, Residual at,
                                           Interval walls) const {
        if (!along_y() && at.value > 0) {
            return false;  // down an isenthalp a liquid may flash, and its s then rises far faster
        }
        const double along = along_y() ? point.y : point.x;
        const double room = at.value < 0 ? walls.max - along : along - walls.min;
        return room < guess_.along.width(point.cell.along[route_.moving()].interval) &&
               at.slope > 0 && abs(at.value) > 30 * at.slope * room;
    }

    FLUIDTAB_OUT_OF_LINE LocatedState search(Limits limits) const {
        const Surface& surface = *route_.surface;
        const Pair pair = route_.pair;
        const Property moving = !along_y()              ? Property::p
                                : surface.over_pressure ? Property::h
                                                        : Property::u;
        // On an isobar the bracket already keeps the search out of the dome.
        const bool skip_dome = limits.single_phase && pair.first == Property::p;
        Closest closest;
        SlopedState state;
        Interval walls;  // the nearest places on either side that are known to be out of range
        const auto residual = [&](double along) -> Residual {
            const double x = along_y() ? held_ : along;
            const double y = along_y() ? along : held_;
            const LocatedState located =
                skip_dome ? locate_on_surface(surface, x, y) : locate_state(view_, surface, x, y);
            if (located.kind == Kind::nowhere) {
                const bool too_low = lies_too_low(located);
                (too_low ? walls.min : walls.max) = along;
                return {too_low ? -HUGE_VAL : HUGE_VAL, no_value};
            }
            if (limits.single_phase && !along_y() && located.kind == Kind::dome) {
                return {-HUGE_VAL, no_value};  // the liquid lies at higher pressure
            }

            evaluate(view_, surface, located, state_slopes(true), state);
            const Dual<double> value = stored(state, pair.second);
            const double scale = pair.second == Property::p
                                     ? pressure_scale(target_, state.rho.value, state.c.value)
                                     : error_scale(pair.second, target_, view_.fluid);
            const double slope = partial(value, stored(state, moving), stored(state, pair.first));
            const Residual at{route_.sign() * (value.value - target_) / scale,
                              route_.sign() * slope / scale};
            // Round-off can put a saturated state inside the dome, which is then a last resort.
            const bool last_resort = limits.single_phase && located.kind != Kind::surface;
            closest.offer(located, state, abs(at.value) + (last_resort ? view_.tolerance : 0));
            if (located.kind == Kind::surface && is_out_of_reach(located.point, at, walls)) {
                return {0, 1};
            }
            // Along an isochore cold water's p first falls, and along an isenthalp a pseudo-pure
            // fluid's s rises just before it is all liquid. Go on to the warmer, or the liquid,
            // solution.
            const bool turns = pair.second == Property::p || !along_y();
            const Residual turned{limits.before_turn ? HUGE_VAL : -HUGE_VAL, no_value};
            return turns && at.slope <= 0 ? turned : at;
        };
        const Coordinate<double> start =
            guess_.search(guess_.across.locate(held_), route_.sign() * target_);
        find_root(residual, limits.bracket.min, limits.bracket.max,
                  guess_.along.start(start.interval) + start.offset, round_off);
        return closest.if_close(view_);
    }

    const View& view_;
    Route route_;
    InitialGuess guess_;
    double held_;
    double target_;
};

// (T,s), by iterating on the pressure in the searches for (p,s) and (p,T).
FLUIDTAB_OUT_OF_LINE LocatedState search_isotherm(const View& view, double T, double s) {
    const Surface& surface = view.by_pressure;
    const Saturation& saturation = view.saturation;
    Interval p{surface.x().min(), surface.x().max()};
    Phase side = Phase::unknown;

    double Q = 0.5;
    // A pure fluid's tie line does not depend on Q; a pseudo-pure one's does, weakly.
    for (int step = 0; saturation.exists() && step < max_root_steps; ++step) {
        const double x = at_temperature(saturation, T, Q);
        if (!(x <= Saturation::top)) {
            break;
        }
        const TieLine<double> line = saturation.tie_line(x);
        const double lever = quality(line, x, Property::s, s);
        const double previous = Q;
        Q = min(max(lever, 0.0), 1.0);
        if (abs(Q - previous) > 1e-13) {
            continue;
        }
        if (lever == Q && line.p >= p.min) {
            return in_dome(x, Q);
        }
        // Cold water's s first rises with p, so a tie line below the range rules out no liquid.
        side = lever < 1 ? Phase::liquid : Phase::vapour;
        p = lever < 1 ? Interval{max(line.p, p.min), p.max} : Interval{p.min, min(line.p, p.max)};
        break;
    }
    if (!(p.min <= p.max)) {
        return {};
    }

    const double s_scale = error_scale(Property::s, s, view.fluid);
    Closest closest;
    const auto residual = [&](double log_p) -> Residual {
        const double pressure = min(max(exp(log_p), p.min), p.max);
        SlopedState state;
        LocatedState located;
        const auto find = [&](Property property, double value) {
            located = LineSearch(view, route_of(view, {Property::p, property}), pressure, value)
                          .find(side);
            if (located.kind != LocatedState::Kind::nowhere) {
                evaluate(view, surface, located, state_slopes(false), state);
            }
            return located.kind != LocatedState::Kind::nowhere;
        };
        // Along the isentrope, since (p,T) is singular at the critical point and (p,s) is not.
        if (find(Property::s, s)) {
            const double scale = T + s_scale * abs(partial(state.T, state.s, state.p));
            const double slope = pressure * partial(state.T, state.p, state.s) / scale;
            closest.offer(located, state, (state.T.value - T) / scale);
            if (slope > 0) {
                return {(state.T.value - T) / scale, slope};
            }
        }
        // Where the isentrope leaves the range or cools, the residual is taken along the isotherm.
        if (!find(Property::T, T)) {
            return {0, 1};  // T is out of range
        }
        closest.offer(located, state, (s - state.s.value) / s_scale);
        return {(s - state.s.value) / s_scale,
                -pressure * partial(state.s, state.p, state.T) / s_scale};
    };
    const double start = side == Phase::vapour ? p.max : min(p.max, max(p.min, view.fluid.pc));
    find_root(residual, std::log(p.min), std::log(p.max), std::log(start), round_off);
    return closest.if_close(view);
}

FLUIDTAB_FUNCTION LocatedState search_saturated(const Saturation& saturation, const Query& query) {
    const double Q = query.second;
    if (!saturation.exists() || Q < 0 || Q > 1) {
        return {};
    }
    const double x = query.pair.first == Property::p
                         ? Saturation::coordinate(query.first, saturation.pc)
                         : at_temperature(saturation, query.first, Q);
    return x >= saturation.bottom ? in_dome(x, Q) : LocatedState{};
}

}  // namespace detail

/// The state may still lie outside the range. `hint` is the side for (p,T) on the saturation line.
FLUIDTAB_FUNCTION LocatedState search(const View& view, const Route& route, const Query& query,
                                      Phase hint) {
    switch (route.kind) {
        case Route::Kind::native:
            return locate_state(view, *route.surface, query.first, query.second);
        case Route::Kind::inverted:
            return detail::LineSearch(view, route, query.first, query.second).find(hint);
        case Route::Kind::isotherm: return detail::search_isotherm(view, query.first, query.second);
        default: return detail::search_saturated(view.saturation, query);
    }
}

/// An inversion magnifies the surface's error, by |s|/cv for T from (rho,s). A state on the range's
/// edge may then seem to lie beyond it, by as much as an error of tol in the target would move it.
FLUIDTAB_OUT_OF_LINE bool may_be_in_range(const View& view, const Route& route, const Query& query,
                                          const LocatedState& located) {
    detail::SlopedState state;
    evaluate(view, *route.surface, located, detail::state_slopes(false), state);
    const Pair pair = query.pair;
    const double p_scale = pressure_scale(state.p.value, state.rho.value, state.c.value);
    const double scale =
        pair.second == Property::p ? p_scale : error_scale(pair.second, query.second, view.fluid);
    const auto moved_in = [&](Property property, Interval range, double own_scale) {
        if (property == pair.first || property == pair.second) {
            return property == pair.first ? query.first : query.second;
        }
        const Dual<double> of = stored(state, property);
        const double slope = partial(of, stored(state, pair.second), stored(state, pair.first));
        const double reach = view.tolerance * min(abs(slope) * scale, 100 * own_scale);
        const double way_in = min(max(of.value, range.min), range.max) - of.value;
        return of.value + min(max(way_in, -reach), reach);
    };
    const double p = moved_in(Property::p, view.range.p, p_scale);
    return view.range.contains(p, moved_in(Property::T, view.T, state.T.value),
                               route.has_pressure() ? p : p_scale) != 0;
}

}  // namespace fluidtab::core
