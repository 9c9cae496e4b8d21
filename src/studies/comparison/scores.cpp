#include "studies/comparison/scores.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "table/local_state.hpp"

namespace fluidtab::studies {
namespace {

double mean_of(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

Extent extent_of(std::vector<double> values) {
    std::erase_if(values, [](double value) { return std::isnan(value); });
    return values.empty() ? Extent{} : Extent{std::ranges::max(values), mean_of(values)};
}

double scaled_difference(Property property, const State& reference, const State& other,
                         const FluidConstants& fluid) {
    const double value = reference[property];
    return std::abs(other[property] - value) /
           (property == Property::p ? pressure_scale(value, reference.rho, reference.c)
                                    : error_scale(property, value, fluid));
}

Errors errors_of(Property property, const std::vector<State>& references,
                 const std::vector<State>& answers, const FluidConstants& fluid) {
    std::vector<double> values;
    std::vector<double> scaled;
    for (std::size_t n = 0; n < answers.size(); ++n) {
        values.push_back(references[n][property]);
        scaled.push_back(scaled_difference(property, references[n], answers[n], fluid));
    }
    const double mean = mean_of(values);
    const double percent = 100 / static_cast<double>(values.size());
    Errors errors{extent_of(scaled), 0, 0, 0, 0};
    double residual = 0;
    double variation = 0;
    for (std::size_t n = 0; n < values.size(); ++n) {
        const double miss = values[n] - answers[n][property];
        errors.ARE += percent * miss / std::abs(values[n]);
        errors.AARE += percent * std::abs(miss / values[n]);
        errors.SAR += std::abs(miss);
        residual += miss * miss;
        variation += (values[n] - mean) * (values[n] - mean);
    }
    errors.R2 = 1 - residual / variation;
    return errors;
}

// How far the inputs are from coming back, when the answer is asked for by another pair.
double round_trip_error(ComparedModel& candidate, Pair pair, const State& own,
                        const FluidConstants& fluid) {
    using enum Property;
    for (const Pair other : {Pair{p, h}, Pair{rho, u}, Pair{rho, T}}) {
        if (other != pair && candidate.accepts(other)) {
            const State back = candidate.at(other, own);
            return std::max(scaled_difference(pair.first, own, back, fluid),
                            scaled_difference(pair.second, own, back, fluid));
        }
    }
    return no_value;
}

double maxwell_error(ComparedModel& candidate, Pair pair, const State& own,
                     const FluidConstants& fluid) {
    const auto [left, right] = candidate.maxwell_sides(pair, own);
    // Both sides vanish where a liquid is densest. An ideal gas has rho R.
    return std::abs(left - right) /
           std::max({std::abs(left), std::abs(right), 0.1 * own.rho * fluid.gas_constant});
}

}  // namespace

std::vector<State> draw_reference_states(Sampler& reference, Range range, std::size_t count,
                                         const std::function<void()>& poll) {
    std::mt19937_64 random(1);
    const auto fraction = [&] { return std::ldexp(static_cast<double>(random() >> 11), -53); };
    std::vector<State> states;
    for (std::size_t tried = 0; states.size() < count && tried < 2 * count + 100; ++tried) {
        poll();
        const double p = range.p.min * std::pow(range.p.max / range.p.min, fraction());
        if (const auto state = reference.at(p, std::lerp(range.T.min, range.T.max, fraction()))) {
            states.push_back(state_of(*state, reference.info().constants));
        }
    }
    if (states.size() < count) {
        throw SourceError("the source has no state in most of the range (" +
                          reference.last_failure() + "); narrow it");
    }
    return states;
}

Scores score(ComparedModel& candidate, Pair pair, const std::vector<State>& references,
             const FluidConstants& fluid, const std::function<void()>& poll) {
    using enum Property;
    std::vector<State> asked;
    std::vector<State> answers;
    std::vector<double> round_trips;
    std::vector<double> maxwell;
    for (const State& reference : references) {
        poll();
        if (const State own = candidate.at(pair, reference); own.status == Status::ok) {
            asked.push_back(reference);
            answers.push_back(own);
            round_trips.push_back(round_trip_error(candidate, pair, own, fluid));
            maxwell.push_back(maxwell_error(candidate, pair, own, fluid));
        }
    }
    Scores scores{answers.size(), {}, extent_of(round_trips), extent_of(maxwell)};
    if (answers.empty()) {
        return scores;
    }
    for (const Property property : {p, T, rho, h, s, c, cp}) {
        if (property != pair.first && property != pair.second) {
            scores.errors[property] = errors_of(property, asked, answers, fluid);
        }
    }
    scores.nanoseconds = candidate.nanoseconds(pair, answers);
    return scores;
}

}  // namespace fluidtab::studies
