#include "research/entropy/fit/targets.hpp"

#include <algorithm>
#include <bit>

#include "fit/limits.hpp"

namespace fluidtab::entropy {
namespace {

// The stiffness over R T near the edge of the critical box. Within the box cp has no limit.
constexpr double least_weighed_stiffness = 2e-3;

bool cv_diverges(Sampler& sampler, const FluidConstants& fluid) {
    Sampler::Result state = sampler.at(1.06 * fluid.pc, 1.01 * fluid.Tc);
    const auto cv_above = [&](double distance) {
        state = state ? sampler.reach({Property::rho, Property::T}, fluid.rhoc,
                                      fluid.Tc * (1 + distance), *state, {})
                      : state;
        return state ? state->cv : no_value;
    };
    const double far = cv_above(1e-3);
    return !(cv_above(1e-5) < 1.05 * far);
}

}  // namespace

Six jet_of(const SourceState& state) {
    const Dual rho = with_slopes(state, Property::rho);
    const Dual u = with_slopes(state, Property::u);
    const Dual s_u = 1.0 / with_slopes(state, Property::T);
    const Dual s_rho = -1.0 * with_slopes(state, Property::p) * s_u / (rho * rho);
    return {state.s,
            s_rho.value,
            s_u.value,
            partial(s_rho, rho, u),
            partial(s_u, rho, u),
            partial(s_u, u, rho)};
}

Six ideal_jet(double R, double rho) {
    Jet<double> jet{};
    add_ideal_gas(R, rho, std::log(rho), jet);
    return std::bit_cast<Six>(jet);
}

std::vector<Six> jets_at(const Potential& potential, std::span<const SourceState> states) {
    std::vector<Six> jets(states.size());
    Block block;
    for (std::size_t first = 0; first < states.size(); first += Block::size) {
        const std::size_t count = std::min(Block::size, states.size() - first);
        for (std::size_t n = 0; n < count; ++n) {
            block.rho[n] = states[first + n].rho;
            block.u[n] = states[first + n].u;
        }
        potential.evaluate(block, count);
        for (std::size_t n = 0; n < count * jet_size; ++n) {
            jets[first + n / jet_size][n % jet_size] = block.jet[n % jet_size][n / jet_size];
        }
    }
    return jets;
}

Targets::Targets(Job& job)
    : fluid_(job.info.constants),
      tolerance_(job.info.tolerance),
      singular_(fluid_.condenses && cv_diverges(job.workers.sampler(), fluid_)) {}

Weights Targets::weights(const SourceState& state, double curvature) const {
    const double R = fluid_.gas_constant;
    const double nearness = 1 - std::min(critical_distance(state.p, state.T, fluid_), 1.0);
    const double eased = singular_ && nearness > 0 ? std::pow(critical_box_factor, -nearness) : 1;
    const double half_eased = std::sqrt(eased);  // stability depends on the last two rows
    const Six factors{
        eased / R,
        eased / state.T,
        eased / error_scale(Property::p, state, fluid_),
        eased * curvature / state.cv,
        half_eased * curvature / std::max(std::abs(state.dp_dT), state.rho * R),
        half_eased * curvature / std::max(state.dp_drho, least_weighed_stiffness * R * state.T)};

    // Duals give the slopes by two members of the jet at a time.
    const Six exact = jet_of(state);
    Weights rows;
    for (std::size_t member = 0; member < jet_size; member += 2) {
        const auto seeded = [&](std::size_t n) {
            return Dual{exact[n], n == member ? 1.0 : 0.0, n == member + 1 ? 1.0 : 0.0};
        };
        const Jet<Dual> jet{seeded(0), seeded(1), seeded(2), seeded(3), seeded(4), seeded(5)};
        const Derived<Dual> own = derive(constant(state.rho), constant(state.u), jet);
        const std::array quantities{jet.s, own.T, own.p, own.cv, own.dp_dT, own.stiffness};
        for (std::size_t row = 0; row < jet_size; ++row) {
            rows[row][member] = factors[row] * quantities[row].dx;
            rows[row][member + 1] = factors[row] * quantities[row].dy;
        }
    }
    return rows;
}

Six Targets::errors(const SourceState& state, const Six& jet) const {
    const Derived<double> own = derive(state.rho, state.u, std::bit_cast<Jet<double>>(jet));
    Six errors{jet[0], own.T, own.p, std::sqrt(own.c_squared), own.cv, own.cp};
    for (std::size_t n = 0; n < judged.size(); ++n) {
        const double error = std::abs(errors[n] - value_of(state, judged[n])) /
                             error_scale(judged[n], state, fluid_);
        errors[n] = std::isnan(error) ? HUGE_VAL : error;
    }
    return errors;
}

double Targets::error_ratio(const SourceState& state, const Six& jet) const {
    const bool in_box = in_critical_box(state.p, state.T, fluid_);
    const Six own = errors(state, jet);
    double worst = 0;
    for (std::size_t n = 0; n < judged.size(); ++n) {
        const double limit =
            limit_factor(judged[n], in_box && (singular_ || judged[n] == Property::cp));
        worst = std::isinf(limit) ? worst : std::max(worst, own[n] / (limit * tolerance_));
    }
    return worst;
}

}  // namespace fluidtab::entropy
