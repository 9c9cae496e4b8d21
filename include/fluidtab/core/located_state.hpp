// Decides the phase of any point in a surface's plane, however near the saturation line.
#pragma once

#include "fluidtab/core/two_phase.hpp"

namespace fluidtab::core {

/// Where a state is: on the surface, in the dome, or on neither.
struct LocatedState {
    enum class Kind : std::uint8_t { nowhere, surface, dome };

    Kind kind = Kind::nowhere;
    SurfacePoint<double> point{};
    DomePoint<double> dome{};
    bool beneath_dome = false;  ///< nowhere, because it is below the lowest tie line
};

FLUIDTAB_INLINE LocatedState in_dome(double x, double Q) {
    return {LocatedState::Kind::dome, {}, {x, Q}};
}

/// `state` must be somewhere.
template <class Number>
FLUIDTAB_INLINE void evaluate(const View& view, const Surface& surface, const LocatedState& located,
                              Needs needs, LocalState<Number>& state) {
    if (located.kind == LocatedState::Kind::dome) {
        evaluate_two_phase(view, surface, located.dome, needs, state);
    } else {
        state.phase = Phase::unknown;
        evaluate_single_phase(view, surface, located.point, needs, state);
    }
}

/// For a state known to have one phase.
FLUIDTAB_FUNCTION LocatedState locate_on_surface(const Surface& surface, double x, double y) {
    const SurfacePoint<double> point = point_on(surface, x, y);
    const bool fitted = surface.x().contains(x) && surface.y().contains(y) &&
                        (surface.flags(point.cell) & cell::fitted) != 0;
    return {fitted ? LocatedState::Kind::surface : LocatedState::Kind::nowhere, point};
}

namespace detail {

// Searches for the tie line through (rho,u), and changes `located` unless it has one phase.
FLUIDTAB_FUNCTION void split_by_density(const View& view, LocatedState& located) {
    const Saturation& saturation = view.saturation;
    const TieInputs<double> inputs{Property::rho, 1 / located.point.x, Property::u,
                                   located.point.y};
    TieLine<double> line{};
    double miss = 0;  // the excess energy, over the size of the terms that make it
    bool single_phase = false;
    const auto residual = [&](double x) -> Residual {
        const auto curves = saturation.at<1>(x);
        line = curves.tie_line();
        const TieFit<double> fit(line, curves.slopes(), inputs);
        const double scale = abs(line.liquid.h) + abs(line.vapour.h) + line.p * inputs.amount;
        miss = fit.excess / scale;
        single_phase = fit.shows_single_phase() && miss < -1e-12;
        if (single_phase) {
            return {0, 1};
        }
        // The excess stops rising only on tie lines far above the isochore's exit from the dome.
        return fit.excess_slope > 0 ? Residual{miss, fit.excess_slope / scale}
                                    : Residual{HUGE_VAL, no_value};
    };
    const double x = find_root(residual, saturation.bottom, Saturation::top,
                               tie_line_start(view, located.point.cell), 1e-15);
    const double Q = quality(line, x, Property::rho, located.point.x);
    if (single_phase || !(Q >= 0 && Q <= 1) || !(miss >= -1e-11)) {
        return;
    }
    located.dome = {x, Q};
    located.beneath_dome = miss > 1e-11;
    located.kind = located.beneath_dome ? LocatedState::Kind::nowhere : LocatedState::Kind::dome;
}

}  // namespace detail

/// The state may still lie outside the range.
FLUIDTAB_OUT_OF_LINE LocatedState locate_state(const View& view, const Surface& surface, double x,
                                               double y) {
    LocatedState located = locate_on_surface(surface, x, y);
    const Saturation& saturation = view.saturation;
    if (!saturation.exists() || !surface.x().contains(x) || !surface.y().contains(y) ||
        !cell::may_be_two_phase(surface.flags(located.point.cell))) {
        return located;
    }
    if (!surface.over_pressure) {
        if (located.kind == LocatedState::Kind::nowhere ||
            !view.liquid_density.is_passed(y, 0, x)) {
            detail::split_by_density(view, located);
        }
    } else if (saturation.spans(x)) {
        const double along = Saturation::coordinate(x, saturation.pc);
        located.dome = {along, quality(saturation.tie_line(along), along, Property::h, y)};
        if (located.dome.Q >= 0 && located.dome.Q <= 1) {
            located.kind = LocatedState::Kind::dome;
        }
    } else if (saturation.beneath(x, y)) {
        located.kind = LocatedState::Kind::nowhere;
        located.beneath_dome = true;
    }
    return located;
}

}  // namespace fluidtab::core
