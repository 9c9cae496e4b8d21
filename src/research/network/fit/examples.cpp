#include "research/network/fit/examples.hpp"

#include <algorithm>

namespace fluidtab::entropy {
namespace {

constexpr std::size_t states_per_draw = 500;
// How much errors in second derivatives count beside those in T and p.
constexpr double network_curvature_weight = 0.05;

constexpr Weights no_weights{};
constexpr Weights unit_weights = [] {
    Weights rows{};
    for (std::size_t n = 0; n < jet_size; ++n) {
        rows[n][n] = 1;
    }
    return rows;
}();

// `along` and `height` run from 0 to 1. A few states land on each edge, where fits are worst.
Sampler::Result state_at(Sampler& sampler, const Region& region, double along, double height,
                         bool near_critical) {
    double rho = region.density(1.03 * along - 0.015);
    height = std::clamp(1.1 * height - 0.05, 0.0, 1.0);
    const FluidConstants& fluid = sampler.info().constants;
    const double critical = fluid.rhoc * (0.5 + along);
    if (near_critical && fluid.condenses && !std::isnan(region.energies(critical).min)) {
        rho = critical;
        height *= height * height;
    }
    const Interval u = region.energies(rho);
    const double slop = std::min({height, 1 - height, 0.01}) * (u.max - u.min);
    return std::isnan(u.min) ? std::nullopt
                             : region.state(sampler, {rho, std::lerp(u.min, u.max, height)}, slop);
}

Six fitted_jet(const SourceState& state, double R) {
    Six jet = jet_of(state);
    std::ranges::transform(jet, ideal_jet(R, state.rho), jet.begin(), std::minus());
    return jet;
}

double plain_value(double sign, double member) {
    return sign == 0 ? member : std::log(std::abs(member));
}

// The number that makes the network give this member of the jet.
double output_for(const Network& network, std::size_t member, double value) {
    if (network.consistent() && member > 0) {
        return value / network.jet_member(member, 1);
    }
    const auto [range, sign] = network.labels[member];
    return (plain_value(sign, value) - range.min) / (range.max - range.min);
}

double member_slope(const Network& network, std::size_t member, double output) {
    return network.consistent() && member > 0 ? network.jet_member(member, 1)
                                              : network.labels[member].decode({output, 1, 0}).dx;
}

}  // namespace

std::vector<SourceState> draw_states(Workers& workers, const Region& region, std::size_t count,
                                     std::uint64_t seed, Draws::Purpose purpose) {
    // Roberts' sequence leaves no gaps and no clumps. The seed shifts it.
    Draws draws(seed, purpose);
    const std::array shift{draws.uniform(), draws.uniform()};
    std::vector<Sampler::Result> found(count);
    workers.for_each(
        (count + states_per_draw - 1) / states_per_draw, [&](std::size_t task, Sampler& sampler) {
            const std::size_t first = task * states_per_draw;
            for (std::size_t n = first; n < std::min(first + states_per_draw, count); ++n) {
                const auto index = static_cast<double>(n);
                found[n] =
                    state_at(sampler, region, std::fmod(shift[0] + 0.7548776662466927 * index, 1),
                             std::fmod(shift[1] + 0.5698402909980532 * index, 1), n % 8 == 0);
            }
        });
    std::vector<SourceState> states;
    for (const Sampler::Result& state : found) {
        if (state) {
            states.push_back(*state);
        }
    }
    if (2 * states.size() < count) {
        throw SourceError("the source gives no state at most of the points to train on (" +
                          workers.sampler().last_failure() + "); narrow the range");
    }
    return states;
}

std::vector<Label> fit_labels(std::span<const SourceState> states, double R, bool consistent,
                              bool logarithms) {
    std::vector<Label> labels(consistent ? 1 : jet_size);
    for (const SourceState& state : states) {
        const Six jet = fitted_jet(state, R);
        for (std::size_t n = 0; n < labels.size(); ++n) {
            labels[n].range = including(labels[n].range, jet[n]);
        }
    }
    for (std::size_t n = 0; n < labels.size(); ++n) {
        auto& [range, sign] = labels[n];
        if (logarithms && (n == 1 || n == 3) && range.min * range.max > 0) {
            sign = std::copysign(1.0, range.min);
            const std::array ends{plain_value(sign, range.min), plain_value(sign, range.max)};
            range = {std::ranges::min(ends), std::ranges::max(ends)};
        }
        // An ideal gas has a mixed derivative of zero.
        range.max = std::max(range.max, range.min + 1e-9 * std::abs(range.min) + 1e-30);
    }
    return labels;
}

Examples::Examples(const Network& network, std::span<const SourceState> states,
                   const Targets& targets, double R)
    : R_(R), states_(states.size()) {
    for (const SourceState& state : states) {
        Six outputs = fitted_jet(state, R);
        for (std::size_t member = 0; member < jet_size; ++member) {
            outputs[member] = output_for(network, member, outputs[member]);
        }
        points_.push_back(point_of(state));
        Six& sides = sides_.emplace_back(outputs);
        if (network.consistent()) {
            Weights& rows = weights_.emplace_back(targets.weights(state, network_curvature_weight));
            for (std::size_t row = 0; row < jet_size; ++row) {
                for (std::size_t member = 0; member < jet_size; ++member) {
                    rows[row][member] *= member_slope(network, member, 0);
                }
                sides[row] = dot(rows[row], outputs);
            }
        }
    }
}

void Examples::add_guard(const Network& network, const Guard& guard, double strength) {
    Tape tape(network);
    tape.forward({&guard.point, 1});
    const Six outputs = tape.outputs(0);
    Six jet = ideal_jet(R_, guard.point.rho);
    Six row;
    for (std::size_t member = 0; member < jet_size; ++member) {
        jet[member] += network.jet_member(member, outputs[member]);
        row[member] = strength * guard.row[member] * member_slope(network, member, outputs[member]);
    }
    points_.push_back(guard.point);
    sides_.push_back({dot(row, outputs) + strength * (guard.bound - dot(guard.row, jet))});
    weights_.push_back({row});
}

const Weights& Examples::weights_of(std::size_t example) const {
    const std::size_t plain = size() - weights_.size();
    return example < plain ? unit_weights : weights_[example - plain];
}

Six Examples::residuals(std::size_t example, const Six& outputs) const {
    const Weights& rows = weights_of(example);
    Six own;
    for (std::size_t row = 0; row < jet_size; ++row) {
        own[row] = dot(rows[row], outputs) - sides_[example][row];
    }
    return is_guard(example) && own[0] > 0 ? Six{} : own;
}

const Weights& Examples::slopes(std::size_t example, const Six& residuals) const {
    return is_guard(example) && residuals[0] == 0 ? no_weights : weights_of(example);
}

Six Examples::seed(std::size_t example, const Six& residuals, const Six& pull) const {
    const Weights& rows = slopes(example, residuals);
    Six sum{};
    for (std::size_t row = 0; row < jet_size; ++row) {
        for (std::size_t member = 0; member < jet_size; ++member) {
            sum[member] += pull[row] * rows[row][member];
        }
    }
    return sum;
}

std::vector<Six> Examples::outputs(const Network& network) const {
    std::vector<Six> all(size());
    Tape tape(network);
    for (std::size_t n = 0; n < size(); ++n) {
        if (n % Tape::capacity == 0) {
            tape.forward(points().subspan(n, std::min(Tape::capacity, size() - n)));
        }
        all[n] = tape.outputs(n % Tape::capacity);
    }
    return all;
}

double Examples::loss(std::span<const Six> outputs) const {
    double sum = 0;
    for (std::size_t n = 0; n < size(); ++n) {
        const Six own = residuals(n, outputs[n]);
        sum += dot(own, own);
    }
    return std::isnan(sum) ? HUGE_VAL : sum / static_cast<double>(jet_size * states_);
}

}  // namespace fluidtab::entropy
