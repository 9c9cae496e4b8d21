#include "fit/mixture/channels.hpp"

#include <algorithm>
#include <cmath>

#include "table/local_state.hpp"

namespace fluidtab::mixtures {
namespace {

constexpr double loose_factor = 100;
// A trace's logarithm may be off by this many tolerances before its own mole fraction would be.
constexpr double trace_factor = 3000;

Property of_whole(Property property) {
    return is_phase_property(property) ? take_apart(property).of : property;
}

void add_responses(std::vector<ChannelValue>& channels, const PhaseSample& phase,
                   const FluidConstants& fluid) {
    const SourceState& state = phase.state;
    // Half for c, which kappa holds squared.
    channels.push_back({std::log(state.c_squared()) / 2, loose_factor / 2});
    channels.push_back({std::log(state.cp()), loose_factor});
    channels.push_back({std::log(state.cv), loose_factor});
    const double for_alpha = scale_of(Property::alpha, phase.alpha(), state.T, fluid) * state.T /
                             (state.rho * state.cp());
    channels.push_back(
        {phase.mu_JT(), loose_factor * std::min(for_alpha, scale_of(Property::mu_JT, phase.mu_JT(),
                                                                    state.T, fluid))});
}

std::vector<ChannelValue> transport_channels(const Sample& sample) {
    std::vector<ChannelValue> channels;
    for (const Side side : sides) {
        if (sample.has(side)) {
            channels.push_back({std::log(sample.phase(side).transport.mu), loose_factor});
            channels.push_back({std::log(sample.phase(side).transport.k), loose_factor});
        }
    }
    if (sample.two_phase()) {
        channels.push_back({std::log(sample.sigma), loose_factor});
    }
    return channels;
}

}  // namespace

double limit_factor_of(Property property) {
    using enum Property;
    constexpr PropertySet loose{c, cp, cv, alpha, mu_JT, kappa, mu, k, sigma};
    return loose.contains(of_whole(property)) ? loose_factor : 1;
}

double scale_of(Property property, double value, double T, const FluidConstants& fluid) {
    switch (of_whole(property)) {
        // These two pass through zero.
        case Property::alpha: return std::max(std::abs(value), 0.1 / T);
        case Property::mu_JT: return std::max(std::abs(value), 0.01 * fluid.Tc / fluid.pc);
        case Property::Q_mole: return 1;
        default: return error_scale(of_whole(property), value, fluid);
    }
}

std::vector<ChannelValue> channels_of(const Sample& sample, Layer layer,
                                      const FluidConstants& fluid) {
    if (layer == Layer::transport) {
        return transport_channels(sample);
    }
    const auto scaled = [&](Property property, double value) {
        // The scales of h and s fall steeply towards their zeros, which may lie between two tests.
        return ChannelValue{value, scale_of(property, property == Property::T ? value : value / 2,
                                            sample.T, fluid)};
    };
    std::vector channels{scaled(Property::T, sample.T),
                         scaled(Property::h, sample.whole(Property::h)),
                         scaled(Property::s, sample.whole(Property::s))};
    if (!sample.two_phase()) {
        // As inputs, h and s must give T to the tolerance too.
        const PhaseSample& phase = sample.phase(sample.side());
        const double cp = phase.state.cp();
        channels[channel::h].allowed = std::min(channels[channel::h].allowed, cp * sample.T);
        channels[channel::s].allowed = std::min(channels[channel::s].allowed, cp);
        channels.push_back({std::log(phase.state.rho), 1});
        add_responses(channels, phase, fluid);
        return channels;
    }

    // Q must give the density by the lever rule.
    const double rho_liquid = sample.phase(Side::liquid).state.rho;
    const double rho_vapour = sample.phase(Side::vapour).state.rho;
    const double lever = sample.whole(Property::v) / (1 / rho_vapour - 1 / rho_liquid);
    channels.insert(channels.end(), {{sample.Q, std::min(lever, 1.0)},
                                     {std::log(rho_liquid), 1},
                                     {std::log(rho_vapour), 1},
                                     {sample.Q_mole, 1}});
    for (const PhaseSample& phase : sample.phases) {
        add_responses(channels, phase, fluid);
        channels.insert(channels.end(), {scaled(Property::h, phase.state.h()),
                                         scaled(Property::s, phase.state.s),
                                         {phase.M, phase.M}});
    }
    for (const PhaseSample& phase : sample.phases) {
        for (const double fraction : phase.fractions) {
            const double with_floor = std::max(fraction, 0.0) + fraction_floor;
            channels.push_back({std::log(with_floor), std::min(1 / with_floor, trace_factor)});
        }
    }
    return channels;
}

}  // namespace fluidtab::mixtures
