#include "fit/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include "fit/limits.hpp"
#include "fluidtab/core/roots.hpp"

namespace fluidtab {
namespace {

constexpr int max_newton_steps = 12;
// A relative step this small is taken to first order, with no call to the source. That also
// gives a liquid its exact pressure, which the source's round-off would blur.
constexpr double last_step = 1e-9;
// Below this, a step that is no shorter than half the one before shows noise in the source.
constexpr double noisy_step = 1e-4;

bool settled(double step, double& previous) {
    return step <= last_step || (step > std::exchange(previous, step) / 2 && step <= noisy_step);
}

SourceState shifted(SourceState state, double drho, double dT) {
    const auto moved = [&, from = state](Property property) {
        const Dual value = with_slopes(from, property);
        return value.value + value.dx * drho + value.dy * dT;
    };
    state.p = moved(Property::p);
    state.u = moved(Property::u);
    state.s = moved(Property::s);
    state.rho += drho;
    state.T += dT;
    return state;
}

double positive_or_nan(double value) {
    return value > 0 && std::isfinite(value) ? value : no_value;
}

}  // namespace

Sampler::Sampler(std::unique_ptr<Source> source)
    : source_(std::move(source)), info_(source_->info()) {}

template <class Call>
auto Sampler::guarded(Call call) -> std::optional<decltype(call())> {
    try {
        return call();
    } catch (const Cancelled&) {
        throw;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        last_failure_ = error.what();
        return std::nullopt;
    }
}

Sampler::Result Sampler::stable(Result state) {
    if (!state) {
        return state;
    }
    const SourceState& s = *state;
    if (!std::isfinite(s.p + s.T + s.rho + s.u + s.s + s.cv + s.dp_drho + s.dp_dT)) {
        last_failure_ = "it returned NaN or infinity";
    } else if (!(s.rho > 0 && s.T > 0 && s.cv > 0 && s.dp_drho > 0)) {
        last_failure_ = "its state is unstable: cv or dp/drho is not positive";
    } else {
        return state;
    }
    return std::nullopt;
}

Sampler::Result Sampler::evaluate(double rho, double T, double p) {
    const Side side = rho > info_.constants.rhoc ? Side::liquid : Side::vapour;
    return stable(guarded([&] { return source_->state({rho, T, p, side}); }));
}

Sampler::Result Sampler::saturated(double T, Side side) {
    Result state = stable(guarded([&] { return source_->saturated(T, side); }));
    if (state && !(state->p > 0)) {
        last_failure_ = "its saturation pressure is not positive";
        return std::nullopt;
    }
    return state;
}

Sampler::Result Sampler::critical() {
    const FluidConstants& fluid = info_.constants;
    Result state = guarded([&] {
        return source_->state({fluid.rhoc, fluid.Tc, fluid.pc, Side::vapour});
    });
    return state && std::isfinite(state->h() + state->s) ? state : std::nullopt;
}

Transport Sampler::transport(const SourceState& state) {
    if (!info_.has_viscosity && !info_.has_conductivity) {
        return {};
    }
    const Transport given =
        guarded([&] { return source_->transport(state); }).value_or(Transport{});
    return {positive_or_nan(given.mu), positive_or_nan(given.k)};
}

double Sampler::surface_tension(double T) {
    return guarded([&] { return source_->surface_tension(T); }).value_or(no_value);
}

Sampler::Result Sampler::solve_density(double p, double T, double start, Interval bracket) {
    double rho = start;
    double previous = HUGE_VAL;
    for (int step = 0; step < core::max_root_steps; ++step) {
        double next = no_value;
        if (const Result state = evaluate(rho, T, p)) {
            const double drho = (p - state->p) / state->dp_drho;
            if (settled(std::abs(drho) / state->rho, previous)) {
                SourceState exact = shifted(*state, drho, 0);
                exact.p = p;
                return exact;
            }
            (drho > 0 ? bracket.min : bracket.max) = rho;
            // Short steps in dense states: an equation may turn over far above its range.
            const double growth = rho > 0.3 * info_.constants.rhoc ? 1.25 : 3;
            next = std::clamp(rho + drho, 0.3 * rho, growth * rho);
        } else {
            bracket.max = rho;
        }
        if (bracket.max - bracket.min <= last_step * rho) {
            break;
        }
        rho = next > bracket.min && next < bracket.max ? next : (bracket.min + bracket.max) / 2;
    }
    if (last_failure_.empty()) {
        last_failure_ = "no density gives this pressure";
    }
    return std::nullopt;
}

Sampler::Result Sampler::at(double p, double T) {
    last_failure_.clear();
    const FluidConstants& fluid = info_.constants;
    const double ideal = p / (fluid.gas_constant * T);
    if (fluid.condenses && T < fluid.Tc) {
        const Result liquid = saturated(T, Side::liquid);
        if (liquid && p >= liquid->p) {
            return solve_density(p, T, liquid->rho, {liquid->rho * (1 - 1e-6), HUGE_VAL});
        }
        const Result vapour = saturated(T, Side::vapour);
        if (vapour && p <= vapour->p) {
            return solve_density(p, T, std::min(ideal, vapour->rho), {0, vapour->rho * (1 + 1e-6)});
        }
        if (liquid && vapour) {
            last_failure_.clear();
            return std::nullopt;
        }
        if (T < 0.998 * fluid.Tc) {  // closer to Tc, the isotherm has only a slight loop
            return std::nullopt;
        }
    }
    const double dense = (p > fluid.pc ? 1.5 : 0.5) * fluid.rhoc;
    return solve_density(p, T, fluid.condenses ? std::min(ideal, dense) : ideal, {0, HUGE_VAL});
}

Sampler::Result Sampler::reach(Pair pair, double first, double second, const SourceState& near,
                               Slop slop) {
    Result state = near;
    double previous = HUGE_VAL;
    for (int step = 0; state && step < max_newton_steps; ++step) {
        const Dual a = with_slopes(*state, pair.first);
        const Dual b = with_slopes(*state, pair.second);
        const double da = first - a.value;
        const double db = second - b.value;
        if (std::abs(da) <= slop.first && std::abs(db) <= slop.second) {
            return state;
        }
        const double determinant = a.dx * b.dy - a.dy * b.dx;
        const double drho = (da * b.dy - db * a.dy) / determinant;
        const double dT = (db * a.dx - da * b.dx) / determinant;
        const double rho_change = drho / state->rho;
        const double T_change = std::abs(dT) / state->T;
        if (settled(std::max(std::abs(rho_change), T_change), previous)) {
            SourceState exact = shifted(*state, drho, dT);
            exact.p = pair.first == Property::p ? first : exact.p;
            return exact;
        }
        const double damping =
            1 / std::max({1.0, rho_change / 2, -rho_change / 0.7, T_change / 0.2});
        const SourceState guess = shifted(*state, damping * drho, damping * dT);
        state = evaluate(guess.rho, guess.T, pair.first == Property::p ? first : guess.p);
    }
    return std::nullopt;
}

Sampler::Result Sampler::saturated_at_pressure(double p, Side side, double slop, double T_start) {
    last_failure_.clear();
    const FluidConstants& fluid = info_.constants;
    constexpr double steepness = 7;  // ln(p/pc) is about 7 (1 - Tc/T)
    if (std::isnan(T_start)) {
        T_start = fluid.Tc / (1 - std::log(p / fluid.pc) / steepness);
    }

    // The secant method on ln p against 1/T, which is nearly a straight line.
    Result state;
    Result previous;
    const auto residual = [&](double T) -> core::Residual {
        state = saturated(T, side);
        if (!state) {
            return {T > T_start || T > 0.9 * fluid.Tc ? HUGE_VAL : -HUGE_VAL, no_value};
        }
        const double slope = previous ? std::log(state->p / previous->p) / (1 / previous->T - 1 / T)
                                      : steepness * fluid.Tc;
        previous = state;
        return {std::log(state->p / p), slope / (T * T)};
    };
    core::find_root(residual, info_.T.min, fluid.Tc * (1 - 1e-10), T_start, slop);
    // A search that ends within the bracket has found a root, however noisy the source.
    const bool at_end = !state || state->T <= info_.T.min || state->T >= fluid.Tc * (1 - 1e-10);
    const double allowed = std::max(2 * slop, at_end ? 1e-9 : noisy_step / 10);
    return state && std::abs(state->p / p - 1) <= allowed ? state : std::nullopt;
}

}  // namespace fluidtab
