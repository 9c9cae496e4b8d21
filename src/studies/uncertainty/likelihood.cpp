#include "studies/uncertainty/likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace fluidtab::flow {
namespace {

constexpr std::size_t first_guesses = 100;
constexpr double negligible_gain = 1e-3;  // of chi^2

double inner(const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double chi_squared_of(const std::vector<double>& misfits) {
    const double sum = inner(misfits, misfits);
    return std::isnan(sum) ? HUGE_VAL : sum;
}

}  // namespace

Likelihood::Likelihood(Misfits misfits, const Changes& spreads, std::uint64_t seed)
    : misfits_(std::move(misfits)), spreads_(spreads), best_(improve({}, {})) {
    // A datum that changes phase puts a cliff in chi^2, so one descent is not enough.
    Fit guess{{}, HUGE_VAL};
    for (const Changes& changes :
         draw_changes(spreads, Distribution::uniform, first_guesses, seed)) {
        if (const double sum = chi_squared_of(misfits_(changes)); sum < guess.chi_squared) {
            guess = {changes, sum};
        }
    }
    guess = improve(guess.changes, {});
    if (guess.chi_squared < best_.chi_squared - negligible_gain) {
        best_ = guess;
    }
    if (!std::isfinite(best_.chi_squared)) {
        throw RequestError("no choice of the parameters gives a state for all of the data");
    }
}

// The least squares of the linearised misfits within the spreads, one parameter at a time. That
// needs no care where two parameters do the same, as omega and kappa do.
Changes Likelihood::linear_optimum(const Changes& from, const std::vector<double>& misfits,
                                   const Held& held) const {
    constexpr double step = 1e-6;
    std::vector<std::size_t> free;
    std::array<std::vector<double>, parameter_count> slopes;
    Changes gradient{};
    std::array<Changes, parameter_count> curvature{};
    for (std::size_t k = 0; k < parameter_count; ++k) {
        if (held[k] || spreads_[k] == 0) {
            continue;
        }
        Changes moved = from;
        moved[k] += step;
        slopes[k] = misfits_(moved);
        for (std::size_t n = 0; n < misfits.size(); ++n) {
            slopes[k][n] = (slopes[k][n] - misfits[n]) / step;
        }
        if (inner(slopes[k], slopes[k]) > 0) {
            free.push_back(k);
            gradient[k] = inner(slopes[k], misfits);
            for (const std::size_t other : free) {
                curvature[k][other] = curvature[other][k] = inner(slopes[k], slopes[other]);
            }
        }
    }
    Changes to = from;
    for (int sweep = 0; sweep < 10'000; ++sweep) {
        double gain = 0;
        for (const std::size_t k : free) {
            const double next =
                std::clamp(to[k] - gradient[k] / curvature[k][k], -spreads_[k], spreads_[k]);
            const double move = next - std::exchange(to[k], next);
            gain += move * move * curvature[k][k];
            for (const std::size_t other : free) {
                gradient[other] += curvature[other][k] * move;
            }
        }
        if (gain < 1e-9) {
            break;
        }
    }
    return to;
}

// Gauss and Newton's method, with the step halved until it gains.
Likelihood::Fit Likelihood::improve(const Changes& start, const Held& held) const {
    std::vector<double> misfits = misfits_(start);
    Fit fit{start, chi_squared_of(misfits)};
    for (int round = 0; round < 30 && std::isfinite(fit.chi_squared); ++round) {
        const Fit before = fit;
        Changes trial = linear_optimum(fit.changes, misfits, held);
        for (int halving = 0; halving < 6 && trial != fit.changes; ++halving) {
            std::vector<double> tried = misfits_(trial);
            if (const double sum = chi_squared_of(tried); sum < fit.chi_squared) {
                fit = {trial, sum};
                misfits = std::move(tried);
            }
            for (std::size_t k = 0; k < parameter_count; ++k) {
                trial[k] = (trial[k] + fit.changes[k]) / 2;
            }
        }
        if (before.chi_squared - fit.chi_squared < negligible_gain) {
            break;
        }
    }
    return fit;
}

Interval Likelihood::interval(std::size_t parameter, double rise) const {
    Held held{};
    held[parameter] = true;
    const auto end_toward = [&](double outside) {
        Changes inside = best_.changes;
        for (int step = 0; step < 24 && inside[parameter] != outside; ++step) {
            Changes trial = inside;
            trial[parameter] = step == 0 ? outside : (inside[parameter] + outside) / 2;
            if (const Fit fit = improve(trial, held); fit.chi_squared <= best_.chi_squared + rise) {
                inside = fit.changes;
            } else {
                outside = trial[parameter];
            }
        }
        return inside[parameter];
    };
    return {end_toward(-spreads_[parameter]), end_toward(spreads_[parameter])};
}

std::vector<double> Likelihood::map(std::size_t first, const std::vector<double>& first_changes,
                                    std::size_t second,
                                    const std::vector<double>& second_changes) const {
    Held held{};
    held[first] = held[second] = true;
    std::vector<double> ratios;
    for (const double first_change : first_changes) {
        for (const double second_change : second_changes) {
            Changes start = best_.changes;
            start[first] = first_change;
            start[second] = second_change;
            const double rise = improve(start, held).chi_squared - best_.chi_squared;
            ratios.push_back(std::exp(-std::max(rise, 0.0) / 2));
        }
    }
    return ratios;
}

}  // namespace fluidtab::flow
