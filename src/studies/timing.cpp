#include "studies/timing.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <random>

#include "fit/sampler.hpp"

namespace fluidtab::studies {
namespace {

constexpr int timed_runs = 3;
constexpr std::size_t source_states = 1000;
constexpr double source_seconds = 0.2;

double thread_seconds() {
    timespec now{};
    ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

// `state_at` takes two numbers from 0 to 1. This gives up if it rarely finds a state.
std::vector<State> draw_states(std::size_t count,
                               const std::function<State(double, double)>& state_at) {
    std::mt19937_64 random(count);
    std::uniform_real_distribution<double> unit;
    std::vector<State> states;
    for (std::size_t tried = 0; states.size() < count && tried < 1000 * (states.size() + 10);
         ++tried) {
        const double first = unit(random);
        if (const State state = state_at(first, unit(random)); state.status == Status::ok) {
            states.push_back(state);
        }
    }
    return states;
}

Sampler::Result solve_source(Sampler& sampler, Pair pair, const State& state,
                             const SourceState& near) {
    if (pair.second != Property::Q) {
        return sampler.reach(pair, state[pair.first], state[pair.second], near, {});
    }
    const Sampler::Result liquid =
        pair.first == Property::T
            ? sampler.saturated(state.T, Side::liquid)
            : sampler.saturated_at_pressure(state.p, Side::liquid, 1e-9, 0.99 * state.T);
    return liquid ? sampler.saturated(liquid->T, Side::vapour) : liquid;
}

}  // namespace

double nanoseconds_each(std::size_t count, const std::function<void()>& work) {
    double least = HUGE_VAL;
    for (int run = 0; run < timed_runs; ++run) {
        const double start = thread_seconds();
        work();
        least = std::min(least, thread_seconds() - start);
    }
    return 1e9 * least / static_cast<double>(count);
}

std::vector<State> single_phase_states(const Table& table, std::size_t count) {
    const Info& info = table.info();
    return draw_states(count, [&](double x, double y) {
        return table.at(Pressure{info.p.min * std::pow(info.p.max / info.p.min, x)},
                        Temperature{std::lerp(info.T.min, info.T.max, y)});
    });
}

std::vector<State> two_phase_states(const Table& table, std::size_t count) {
    const Info& info = table.info();
    const double hottest = std::fmin(info.T.max, info.constants.Tc);
    return draw_states(count, [&](double x, double y) {
        return table.at(Temperature{std::lerp(info.T.min, hottest, x)}, Quality{y});
    });
}

LookUpTimes time_look_ups(const Table& table, Pair pair, const std::vector<State>& states) {
    using enum Property;
    const std::size_t count = states.size();
    std::vector<double> first(count);
    std::vector<double> second(count);
    for (std::size_t n = 0; n < count; ++n) {
        first[n] = states[n][pair.first];
        second[n] = states[n][pair.second];
    }
    PropertySet wanted;
    std::vector<double> results(5 * count);
    std::vector<Column> columns;
    for (const Property output : {p, T, rho, s, pair.second == Q ? h : c}) {
        if (output != pair.first && output != pair.second &&
            table.info().properties.contains(output)) {
            wanted.insert(output);
            columns.push_back({output, results.data() + columns.size() * count});
        }
    }
    const auto batch = [&] {
        table.eval(count, {pair.first, first.data()}, {pair.second, second.data()}, columns);
    };
    const auto single = [&] {
        for (std::size_t n = 0; n < count; ++n) {
            results[n] = table.at({pair.first, first[n]}, {pair.second, second[n]}, wanted).T;
        }
    };
    return {nanoseconds_each(count, batch), nanoseconds_each(count, single)};
}

double time_source(const Source& source, Pair pair, const std::vector<State>& states) {
    Sampler sampler(source.clone());
    std::vector<std::pair<State, SourceState>> solvable;
    const double deadline = thread_seconds() + source_seconds;
    for (std::size_t n = 0; n < std::min(states.size(), source_states); ++n) {
        // Away from the saturation line, so that the start is of the same phase.
        const State& state = states[n];
        const double away = state.phase == Phase::liquid ? 0.99 : 1.01;
        const Sampler::Result near = sampler.at(state.p / away, state.T * away);
        if (near && solve_source(sampler, pair, state, *near)) {
            solvable.emplace_back(state, *near);
        }
        if (thread_seconds() > deadline) {
            break;
        }
    }
    if (solvable.empty()) {
        return no_value;
    }
    return nanoseconds_each(solvable.size(), [&] {
        for (const auto& [state, near] : solvable) {
            solve_source(sampler, pair, state, near);
        }
    });
}

}  // namespace fluidtab::studies
