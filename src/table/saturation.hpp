// The saturation line of a pure or pseudo-pure fluid, and the mixtures between its two sides.
//
// The curves run in x = 1 - sqrt(1 - p/pc). At low pressure x is p/(2 pc); at the critical point,
// where the two sides meet like a square root in p, they are smooth in x.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <span>

#include "base/spline_axis.hpp"
#include "table/file/archive.hpp"
#include "table/local_state.hpp"

namespace fluidtab {

template <class Real>
struct SaturatedPhase {
    Real T, h, v, s;
};

/// Liquid and vapour in equilibrium, or the slopes of their properties by x.
template <class Real>
struct TieLine {
    Real p;
    SaturatedPhase<Real> liquid;
    SaturatedPhase<Real> vapour;
};

/// A two-phase state.
struct DomePoint {
    double x;
    double Q;
};

/// c^2 = -v^2 dp/dv|s, with Q changing so that s stays constant.
template <class Real>
Real equilibrium_sound_speed(const TieLine<Real>& at, const TieLine<Real>& slope, Real Q) {
    using std::abs;
    using std::sqrt;
    const Real s_gap = at.vapour.s - at.liquid.s;
    const Real shrinking = (at.vapour.v - at.liquid.v) * mix(slope.liquid.s, slope.vapour.s, Q) -
                           s_gap * mix(slope.liquid.v, slope.vapour.v, Q);
    // Next to the critical point both factors vanish, and the fit's error may set their signs.
    return mix(at.liquid.v, at.vapour.v, Q) * sqrt(abs(slope.p * s_gap / shrinking));
}

/// How a state (v,u) lies against one tie line.
struct TieFit {
    double Q;             ///< that gives the mixture the volume v
    double dQ_dx;         ///< at constant v
    double excess;        ///< the mixture's energy less u, J/kg; zero on the state's own tie line
    double excess_slope;  ///< by x; positive throughout the dome

    TieFit(const TieLine<double>& at, const TieLine<double>& slope, double v, double u) {
        const double per_gap = 1 / (at.vapour.v - at.liquid.v);
        Q = (v - at.liquid.v) * per_gap;
        dQ_dx = -mix(slope.liquid.v, slope.vapour.v, Q) * per_gap;
        excess = mix(at.liquid.h, at.vapour.h, Q) - at.p * v - u;
        excess_slope = mix(slope.liquid.h, slope.vapour.h, Q) +
                       dQ_dx * (at.vapour.h - at.liquid.h) - slope.p * v;
    }

    /// The isochore has left the dome at this tie line, and the state lies higher still. Only cold
    /// water, whose liquid shrinks as it warms, can enter the dome on the way up.
    bool shows_single_phase() const {
        return excess < 0 && excess_slope > 0 && (Q > 1 || (Q < 0 && dQ_dx < 0));
    }
};

class Saturation {
public:
    /// Tie lines above this x (p within 1e-6 of pc) are too short to tell states apart.
    static constexpr double top = 1 - 1e-3;

    static double coordinate(double p, double pc) noexcept {
        const double reduced = p / pc;
        return reduced / (1 + std::sqrt(1 - reduced));
    }
    static double pressure(double x, double pc) noexcept { return pc * x * (2 - x); }

    /// Reads the sections "saturation.*", which must outlive it. Throws FileError.
    Saturation(const Archive& archive, const Info& info);

    const spline::Axis& axis() const noexcept { return axis_; }
    /// Per interval, [power][channel], for the channels T, h, v, s of the liquid and then the
    /// vapour.
    const double* curves() const noexcept { return curves_.data(); }
    double pc() const noexcept { return pc_; }
    /// The lowest x that has an answer: the curves' start, less the tolerance.
    double bottom() const noexcept { return bottom_; }
    /// Whether states at this pressure can be in the dome.
    bool spans(double p) const noexcept { return p >= p_bottom_ && p <= p_top_; }
    /// Whether (p,h) lies under the lowest tie line or beside its liquid, and so out of range.
    bool beneath(double p, double h) const noexcept { return p < p_bottom_ && h < h_lowest_dew_; }

    TieLine<double> tie_line(double x) const noexcept { return derivative<0>(x); }
    TieLine<double> slopes(double x) const noexcept { return derivative<1>(x); }

    /// The x at which a mixture of quality Q has temperature T, if there is one.
    std::optional<double> at_temperature(double T, double Q) const noexcept;

    /// The quality at which `property` (h, s or rho) has this value on the tie line at x. It lies
    /// beyond [0, 1] in one phase, and is exactly 0 or 1 within round-off of the line.
    static double quality(const TieLine<double>& line, double x, Property property,
                          double value) noexcept;

    enum class Split : std::uint8_t { two_phase, single_phase, beneath };
    /// Searches from x = point.x for the tie line through (rho,u), and stores it in `point`.
    Split split(double rho, double u, DomePoint& point) const noexcept;

    /// Sets p, T, rho, u, h, s, c, Q, sigma and the phase, with derivatives by x and Q. `ends`
    /// takes the saturated phases in the same coordinates.
    void describe(DomePoint point, Needs needs, LocalState& state,
                  TieLine<Dual>& ends) const noexcept;

private:
    template <std::size_t Order>
    TieLine<double> derivative(double x) const noexcept;
    Dual surface_tension(double x) const noexcept;

    spline::Axis axis_;
    std::span<const double> curves_;
    std::span<const double> tension_;  // per interval, [power]; empty if the source has none
    double pc_;
    double bottom_;
    double p_bottom_;
    double p_top_;
    double h_lowest_dew_ = 0;
};

/// The axis whose breaks are the named section. Throws FileError.
spline::Axis read_axis(const Archive& archive, const std::string& name);

}  // namespace fluidtab
