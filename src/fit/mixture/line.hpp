// Follows a line through the two-phase region, such as the dew line, from one solution to the next.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "fit/mixture/sample.hpp"

namespace fluidtab::mixtures {

class Line {
public:
    /// Flashes at a value of the line's parameter, given a guess from the neighbours.
    using Attempt = std::function<std::optional<Sample>(double at, Split guess)>;

    Line(double start, Sample first, double longest_step, Attempt attempt);

    /// Steps there from the nearest known sample, and halves any step that fails or ends far from
    /// its guess. Null if that does not get there.
    const Sample* reach(double target);

    const std::map<double, Sample>& samples() const { return samples_; }

private:
    Split predict(double at) const;

    std::map<double, Sample> samples_;
    double longest_step_;
    Attempt attempt_;
};

/// The entry of a map, which is not empty, whose key is nearest to `key`.
template <class Map>
auto nearest_entry(Map& map, double key) {
    const auto above = map.lower_bound(key);
    if (above == map.begin()) {
        return above;
    }
    const auto below = std::prev(above);
    return above == map.end() || key - below->first < above->first - key ? below : above;
}

}  // namespace fluidtab::mixtures
