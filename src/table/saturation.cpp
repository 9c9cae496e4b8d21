#include "table/saturation.hpp"

#include <array>

#include "spline/layout.hpp"
#include "spline/root.hpp"

namespace fluidtab {
namespace {

using spline::basis_size;
using spline::lanes;
using spline::order;

constexpr std::size_t liquid_T = 0;
constexpr std::size_t vapour_T = 4;

// The factor that `derivatives` differentiations put before the coefficient of t^power.
constexpr double falling_factorial(std::size_t power, std::size_t derivatives) {
    double product = 1;
    for (std::size_t n = 0; n < derivatives; ++n) {
        product *= static_cast<double>(power - n);
    }
    return product;
}

TieLine<Dual> with_slopes(const TieLine<double>& at, const TieLine<double>& slope) {
    const auto phase = [](const SaturatedPhase<double>& a, const SaturatedPhase<double>& b) {
        return SaturatedPhase<Dual>{{a.T, b.T, 0}, {a.h, b.h, 0}, {a.v, b.v, 0}, {a.s, b.s, 0}};
    };
    return {{at.p, slope.p, 0}, phase(at.liquid, slope.liquid), phase(at.vapour, slope.vapour)};
}

double lever(double value, double liquid, double vapour, double liquid_noise, double vapour_noise) {
    if (std::abs(value - liquid) <= liquid_noise) {
        return 0;
    }
    return std::abs(value - vapour) <= vapour_noise ? 1 : (value - liquid) / (vapour - liquid);
}

}  // namespace

spline::Axis read_axis(const Archive& archive, const std::string& name) {
    const std::span<const double> breaks = archive.array<double>(name);
    if (!spline::Axis::valid(breaks)) {
        throw_malformed(name, "is not a rising list of 2 to 8193 finite numbers");
    }
    return spline::Axis(breaks);
}

Saturation::Saturation(const Archive& archive, const Info& info)
    : axis_(read_axis(archive, "saturation.breaks")),
      curves_(archive.array<double>("saturation.curves", axis_.intervals() * basis_size)),
      pc_(info.constants.pc),
      // d ln p / d ln T is below 50 on a saturation line, and the range has 2 tol of slack.
      bottom_(axis_.min() * (1 - std::min(100 * info.tolerance, 0.02))),
      p_bottom_(pressure(bottom_, pc_)),
      p_top_(pressure(top, pc_)) {
    if (archive.has("saturation.sigma")) {
        tension_ = archive.array<double>("saturation.sigma", axis_.intervals() * order);
    }
    h_lowest_dew_ = tie_line(bottom_).vapour.h;
}

template <std::size_t Order>
TieLine<double> Saturation::derivative(double x) const noexcept {
    const spline::Place place = axis_.locate(x);
    const double* piece = &curves_[place.interval * basis_size];
    std::array<double, lanes> sum{};
    for (std::size_t power = order; power-- > Order;) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            sum[lane] = sum[lane] * place.offset +
                        falling_factorial(power, Order) * piece[power * lanes + lane];
        }
    }
    const std::array<double, 3> p{pressure(x, pc_), 2 * pc_ * (1 - x), -2 * pc_};
    return {p[Order], {sum[0], sum[1], sum[2], sum[3]}, {sum[4], sum[5], sum[6], sum[7]}};
}

template TieLine<double> Saturation::derivative<0>(double) const noexcept;
template TieLine<double> Saturation::derivative<1>(double) const noexcept;

std::optional<double> Saturation::at_temperature(double T, double Q) const noexcept {
    const auto coefficient = [&](std::size_t interval, std::size_t power) {
        const double* row = &curves_[interval * basis_size + power * lanes];
        return mix(row[liquid_T], row[vapour_T], Q);
    };
    std::size_t interval = 0;
    for (std::size_t count = axis_.intervals(); count > 1; count -= count / 2) {
        interval += coefficient(interval + count / 2, 0) <= T ? count / 2 : 0;
    }

    std::array<double, order> piece{};
    for (std::size_t power = 0; power < order; ++power) {
        piece[power] = coefficient(interval, power);
    }
    const double start = axis_.start(interval);
    double miss = 0;
    const auto residual = [&](double offset) {
        spline::Residual at{0, 0};
        for (std::size_t power = order; power-- > 0;) {
            at = {at.value * offset + piece[power], at.slope * offset + at.value};
        }
        miss = at.value - T;
        return spline::Residual{miss, at.slope};
    };
    const double offset =
        spline::find_root(residual, interval == 0 ? bottom_ - start : 0, axis_.width(interval),
                          (T - piece[0]) / piece[1], 4e-16 * T);
    // The curve's own end may miss the critical temperature by the error of its fit.
    const double allowed = interval + 1 == axis_.intervals() ? 1e-8 : 1e-12;
    return std::abs(miss) <= allowed * T ? std::optional(start + offset) : std::nullopt;
}

double Saturation::quality(const TieLine<double>& line, double x, Property property,
                           double value) noexcept {
    // Round-off in p moves x by 1/(1 - x) times as much.
    const double noise = 4e-15 / (1 - x);
    if (property == Property::rho) {
        const double relative = 25 * noise / (1 - x);
        return lever(1 / value, line.liquid.v, line.vapour.v, relative * line.liquid.v,
                     relative * line.vapour.v);
    }
    const double liquid = property == Property::h ? line.liquid.h : line.liquid.s;
    const double vapour = property == Property::h ? line.vapour.h : line.vapour.s;
    const double band = noise * (std::abs(liquid) + std::abs(vapour));
    return lever(value, liquid, vapour, band, band);
}

Saturation::Split Saturation::split(double rho, double u, DomePoint& point) const noexcept {
    const double v = 1 / rho;
    TieLine<double> line{};
    double miss = 0;  // the excess energy, over the size of the terms that make it
    bool single_phase = false;
    const auto residual = [&](double x) {
        line = tie_line(x);
        const TieFit fit(line, slopes(x), v, u);
        const double scale = std::abs(line.liquid.h) + std::abs(line.vapour.h) + line.p * v;
        miss = fit.excess / scale;
        single_phase = fit.shows_single_phase() && miss < -1e-12;
        if (single_phase) {
            return spline::Residual{0, 1};
        }
        // The excess stops rising only on tie lines far above the isochore's exit from the dome.
        return fit.excess_slope > 0 ? spline::Residual{miss, fit.excess_slope / scale}
                                    : spline::Residual{HUGE_VAL, no_value};
    };
    point.x = spline::find_root(residual, bottom_, top, point.x, 1e-15);
    point.Q = quality(line, point.x, Property::rho, rho);

    if (single_phase || !(point.Q >= 0 && point.Q <= 1)) {
        return Split::single_phase;
    }
    if (std::abs(miss) <= 1e-11) {
        return Split::two_phase;
    }
    return miss > 0 ? Split::beneath : Split::single_phase;
}

Dual Saturation::surface_tension(double x) const noexcept {
    const spline::Place place = axis_.locate(x);
    Dual sum = constant(0);
    for (std::size_t power = order; power-- > 0;) {
        sum = sum * Dual{place.offset, 1, 0} + constant(tension_[place.interval * order + power]);
    }
    return sum.value > 0 ? sum : constant(0);
}

void Saturation::describe(DomePoint point, Needs needs, LocalState& state,
                          TieLine<Dual>& ends) const noexcept {
    const TieLine<double> at = tie_line(point.x);
    const TieLine<double> slope = slopes(point.x);
    ends = with_slopes(at, slope);
    const Dual Q{point.Q, 0, 1};
    const Dual v = mix(ends.liquid.v, ends.vapour.v, Q);
    state.p = ends.p;
    state.T = mix(ends.liquid.T, ends.vapour.T, Q);
    state.rho = 1.0 / v;
    state.h = mix(ends.liquid.h, ends.vapour.h, Q);
    state.s = mix(ends.liquid.s, ends.vapour.s, Q);
    state.u = state.h - state.p * v;
    state.Q = Q;
    state.phase = Phase::two_phase;
    if (needs.slopes || point.x > top) {
        const double x = std::min(point.x, top);
        const TieLine<double> first = slopes(x);
        state.c = equilibrium_sound_speed(with_slopes(tie_line(x), first),
                                          with_slopes(first, derivative<2>(x)), Q);
    } else {
        state.c = {equilibrium_sound_speed(at, slope, point.Q)};
    }
    if (needs.surface_tension && !tension_.empty()) {
        state.sigma = surface_tension(point.x);
    }
}

}  // namespace fluidtab
