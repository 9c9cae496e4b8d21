// Ways to lower a network's loss. Their results do not depend on the number of threads.
#pragma once

#include <functional>
#include <memory>

#include "research/network/fit/examples.hpp"

namespace fluidtab::entropy {

/// Called every few milliseconds. It may throw, and returns false once time is up.
using Proceed = std::function<bool()>;

class Optimiser {
public:
    Optimiser() = default;
    Optimiser(const Optimiser&) = delete;
    Optimiser& operator=(const Optimiser&) = delete;
    virtual ~Optimiser() = default;

    /// One pass over the examples, when the share `progress` of the training is done. False if
    /// time ran out, or no step helps any more.
    virtual bool epoch(const Examples& examples, double progress, const Proceed& proceed) = 0;
};

/// Both change `network`, which must outlive them. Weights that start large take longer steps.

/// Adam on shuffled batches. The learning rate falls to a hundredth along half a cosine.
std::unique_ptr<Optimiser> make_adam(Network& network, double rate, std::size_t batch, Draws draws);

/// Levenberg-Marquardt with geodesic acceleration. An epoch is one step, which costs the number of
/// examples times the square of the number of weights.
std::unique_ptr<Optimiser> make_marquardt(Network& network, Workers& workers);
inline constexpr std::size_t max_marquardt_weights = 2500;

/// The size of a typical step in a weight that starts at this value.
inline double step_scale(double weight) { return std::max(1.0, std::abs(weight) / 2); }

}  // namespace fluidtab::entropy
