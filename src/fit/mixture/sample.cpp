#include "fit/mixture/sample.hpp"

#include <algorithm>
#include <cmath>

#include "fit/limits.hpp"

namespace fluidtab::mixtures {

double Sample::whole(Property property) const {
    switch (property) {
        case Property::T: return T;
        case Property::Q: return Q;
        case Property::Q_mole: return Q_mole;
        default: break;
    }
    const auto of = [&](Side one) {
        const SourceState& state = phase(one).state;
        return property == Property::v ? 1 / state.rho : value_of(state, property);
    };
    return two_phase() ? std::lerp(of(Side::liquid), of(Side::vapour), Q) : of(side());
}

double Sample::density_gap() const {
    return std::log(phase(Side::liquid).state.rho / phase(Side::vapour).state.rho);
}

Sample Sample::alone(Side side) const {
    Sample single{.p = p, .T = T};
    single.phases[index(side)] = phase(side);
    return single;
}

Split Sample::split() const {
    const auto& [liquid, vapour] = phases;
    return {p, T, Q_mole, liquid.state.rho, vapour.state.rho, liquid.fractions, vapour.fractions};
}

std::vector<double> lagrange_weights(std::span<const double> nodes, double at) {
    std::vector<double> weights(nodes.size(), 1);
    for (std::size_t n = 0; n < nodes.size(); ++n) {
        for (std::size_t other = 0; other < nodes.size(); ++other) {
            weights[n] *= n == other ? 1 : (at - nodes[other]) / (nodes[n] - nodes[other]);
        }
    }
    return weights;
}

Split combine(std::span<const Sample* const> samples, std::span<const double> weights) {
    const auto sum = [&](auto&& term) {
        double total = 0;
        for (std::size_t n = 0; n < samples.size(); ++n) {
            total += weights[n] * term(*samples[n]);
        }
        return total;
    };
    const auto geometric = [&](auto&& factor) {
        return std::exp(sum([&](const Sample& one) { return std::log(factor(one)); }));
    };
    const auto density = [&](Side side) {
        return geometric([&](const Sample& one) { return one.phase(side).state.rho; });
    };
    const auto fractions = [&](Side side) {
        constexpr double least = 1e-100;
        std::vector<double> result(samples.front()->phase(side).fractions.size());
        double total = 0;
        for (std::size_t i = 0; i < result.size(); ++i) {
            total += result[i] = geometric(
                [&](const Sample& one) { return std::max(one.phase(side).fractions[i], least); });
        }
        for (double& fraction : result) {
            fraction /= total;
        }
        return result;
    };
    return {geometric([](const Sample& one) { return one.p; }),
            1 / sum([](const Sample& one) { return 1 / one.T; }),
            sum([](const Sample& one) { return one.Q_mole; }),
            density(Side::liquid),
            density(Side::vapour),
            fractions(Side::liquid),
            fractions(Side::vapour)};
}

bool resembles(const Sample& found, const Split& guess) {
    const auto within = [](double a, double b, double log_ratio) {
        return std::abs(std::log(a / b)) < log_ratio;
    };
    return within(found.T, guess.T, 0.2) &&
           within(found.phase(Side::liquid).state.rho, guess.rho_liquid, 0.3) &&
           within(found.density_gap(), std::log(guess.rho_liquid / guess.rho_vapour), 0.6);
}

}  // namespace fluidtab::mixtures
