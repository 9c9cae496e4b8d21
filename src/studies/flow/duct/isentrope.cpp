#include "studies/flow/duct/isentrope.hpp"

#include <algorithm>
#include <cmath>

#include "fluidtab/core/roots.hpp"

namespace fluidtab::flow {
namespace {

// In ln p. It is short, so that an equation's search starts nearby, and so that a dense gas's
// Mach number, which need not rise steadily, is caught at its first crossing.
constexpr double pressure_step = 0.04;

}  // namespace

double secant_root(const std::function<double(double)>& residual, double low, double high,
                   double start, double start_slope, double tolerance) {
    double last_x = no_value;
    double last_value = no_value;
    const auto with_slope = [&](double x) {
        const double value = residual(x);
        const double slope = std::isnan(last_x) ? start_slope : (value - last_value) / (x - last_x);
        last_x = x;
        last_value = value;
        return core::Residual{value, slope};
    };
    return core::find_root(with_slope, low, high, start, tolerance);
}

double Isentrope::speed(const FluidState& state) const {
    return std::sqrt(2 * std::max(total_.h - state.h, 0.0));
}

FluidState Isentrope::descend(FluidState from,
                              const std::function<double(const FluidState&)>& excess) const {
    double before = excess(from);
    for (double step = pressure_step; before < 0;) {
        const std::optional<FluidState> next =
            fluid_->find(Pressure{from.p * std::exp(-step)}, Entropy{total_.s}, from);
        if (!next || !(next->p < from.p)) {
            step /= 4;  // the answer may still lie before the fluid's edge
            if (step < 1e-9) {
                throw fluid_->refusal();
            }
            continue;
        }
        const double after = excess(*next);
        if (after >= 0) {
            const double slope = (after - before) / (from.p - next->p);
            const auto shortfall = [&](double p) {
                from = fluid_->at(Pressure{p}, Entropy{total_.s}, from);
                return -excess(from);
            };
            secant_root(shortfall, next->p, from.p, next->p + after / slope, slope, 1e-13);
            break;
        }
        from = *next;
        before = after;
    }
    return from;
}

FluidState Isentrope::at_mach(double mach) const {
    return descend(total_, [&](const FluidState& state) {
        return 2 * (total_.h - state.h) / (state.c * state.c * mach * mach) - 1;
    });
}

FluidState Isentrope::at_pressure(double p) const {
    FluidState state = total_;
    const double distance = std::log(p / total_.p);
    const int steps = static_cast<int>(std::abs(distance) / pressure_step) + 1;
    for (int step = 1; step <= steps; ++step) {
        const double next = step == steps ? p : total_.p * std::exp(distance * step / steps);
        state = fluid_->at(Pressure{next}, Entropy{total_.s}, state);
    }
    return state;
}

// The residual h + V^2/2 - h0, with V = flux / rho, has the slope (1 - M^2) / rho by p.
FluidState Isentrope::at_flux(double flux, Interval bracket, bool supersonic,
                              const FluidState& near) const {
    const double scale = (supersonic ? -1 : 1) / (near.c * near.c);
    const auto residual_of = [&](const FluidState& state) {
        const double V = flux / state.rho;
        const double value = scale * (state.h - total_.h + V * V / 2);
        // Beside the sonic point the slope vanishes, and a full step would leap far away.
        const double slope = scale * (1 - V * V / (state.c * state.c)) / state.rho;
        return core::Residual{value,
                              std::max(slope, std::abs(value) / (5 * pressure_step * state.p))};
    };
    FluidState state = near;
    core::Residual miss = residual_of(near);
    const double start = near.p - miss.value / miss.slope;
    double refused = 0;  // the highest such pressure
    const auto residual = [&](double p) {
        const std::optional<FluidState> found = fluid_->find(Pressure{p}, Entropy{total_.s}, state);
        if (!found) {
            refused = std::max(refused, p);
            return miss = {-HUGE_VAL, no_value};
        }
        state = *found;
        return miss = residual_of(state);
    };
    const double p = core::find_root(residual, bracket.min, bracket.max, start, 1e-11);
    if (std::abs(miss.value) > 1e-9 && p <= refused * (1 + 1e-6)) {
        throw fluid_->refusal();
    }
    return state;
}

// For each speed w behind the shock, momentum and energy give p and h. Mass then needs
// rho w = flux; dividing by V - w removes the root with no shock.
FluidState Isentrope::behind_shock(const FluidState& ahead, const FluidState& sonic) const {
    const double V = speed(ahead);
    const double G = ahead.rho * V;
    if (V <= ahead.c * (1 + 1e-6)) {
        return ahead;
    }
    FluidState behind = sonic;
    const auto residual = [&](double w) {
        behind =
            fluid_->at(Pressure{ahead.p + G * (V - w)}, Enthalpy{total_.h - w * w / 2}, behind);
        return (behind.rho * w / G - 1) * V / (V - w);
    };
    const double prandtl = std::min(std::pow(speed(sonic), 2) / V, V * (1 - 1e-7));
    secant_root(residual, 0.3 * prandtl, V * (1 - 1e-7), prandtl, 1 / prandtl, 1e-12);
    return behind;
}

double Isentrope::fundamental_derivative(const FluidState& state) const {
    const FluidState above = fluid_->at(Pressure{state.p * 1.005}, Entropy{total_.s}, state);
    const FluidState below = fluid_->at(Pressure{state.p / 1.005}, Entropy{total_.s}, state);
    return 1 + std::log(above.c / below.c) / std::log(above.rho / below.rho);
}

}  // namespace fluidtab::flow
