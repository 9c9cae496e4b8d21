#include "fit/mixture/line.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fluidtab::mixtures {

Line::Line(double start, Sample first, double longest_step, Attempt attempt)
    : samples_{{start, std::move(first)}},
      longest_step_(longest_step),
      attempt_(std::move(attempt)) {}

Split Line::predict(double at) const {
    const auto nearest = nearest_entry(samples_, at);
    auto partner = samples_.end();
    for (auto entry = samples_.begin(); entry != samples_.end(); ++entry) {
        // A partner much closer to the nearest sample than that is to `at` would magnify noise.
        const bool apart =
            std::abs(entry->first - nearest->first) > 0.1 * std::abs(at - nearest->first);
        if (apart && (partner == samples_.end() ||
                      std::abs(entry->first - at) < std::abs(partner->first - at))) {
            partner = entry;
        }
    }
    if (partner == samples_.end()) {
        return nearest->second.split();
    }
    return combine(std::array{&nearest->second, &partner->second},
                   lagrange_weights(std::array{nearest->first, partner->first}, at));
}

const Sample* Line::reach(double target) {
    constexpr int max_failures = 10;
    // Too little to matter, but enough to get past a source that fails at one exact state.
    constexpr double nudge = 1e-8;
    double longest = longest_step_;
    int failures = 0;
    while (!samples_.contains(target)) {
        const double from = nearest_entry(samples_, target)->first;
        const double distance = std::abs(target - from);
        const double at =
            distance <= longest ? target : from + std::copysign(longest, target - from);
        const Split guess = predict(at);
        std::optional<Sample> found =
            attempt_(at - std::copysign(nudge * failures, target - from), guess);
        if (found && resembles(*found, guess)) {
            samples_.emplace(at, std::move(*found));
            longest = std::min(1.5 * longest, longest_step_);
        } else if (++failures == max_failures) {
            return nullptr;
        } else {
            longest = std::min(longest, distance) / 2;
        }
    }
    return &samples_.at(target);
}

}  // namespace fluidtab::mixtures
