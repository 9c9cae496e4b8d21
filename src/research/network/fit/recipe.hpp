// The options of the method mlp, and the networks that they call for.
#pragma once

#include <optional>

#include "research/network/fit/examples.hpp"

namespace fluidtab::entropy {

inline constexpr Interval learning_rates{1e-7, 1};
inline constexpr std::size_t max_batch = 65536;

/// How one network is shaped and trained.
struct Recipe {
    std::vector<std::size_t> widths;  ///< of the hidden layers
    Activation activation;
    bool adam;
    double rate;
    std::size_t batch;
    std::size_t epochs;
    std::size_t samples;  ///< in the training set

    std::vector<LayerShape> shapes(bool consistent) const;
};

struct Plan {
    /// Throws RequestError, naming the option.
    explicit Plan(const Parameters& options);

    /// The densities of each network. Throws RequestError for a split outside `rho`.
    std::vector<Interval> parts(Interval rho) const;
    /// Whether networks over these densities use logarithms; see docs/entropy.md.
    bool logarithms(Interval rho) const;

    bool consistent;
    Box box;
    std::vector<Recipe> recipes;  ///< one for each part
    double seconds;
    std::uint64_t seed;
    std::optional<double> split;
    std::optional<bool> log;
};

/// The keys that Plan reads.
std::vector<std::string_view> network_options();

/// For hidden layers. A consistent network needs a continuous second derivative that is not zero.
std::vector<Activation> usable_activations(bool consistent);

/// One network's sets of states, and how it scales them.
struct Lesson {
    Lesson(Job& job, const Plan& plan, const Region& whole, std::size_t part);

    /// With random weights.
    Network first_network(const Recipe& recipe, Draws draws) const;

    Region region;
    double R;  ///< of the term -R ln(rho) that the network need not learn, or 0
    std::vector<SourceState> training;
    std::vector<SourceState> development;
    std::vector<Label> labels;
};

/// The size of the development set and of the test set.
std::size_t held_out_count(std::size_t training);

}  // namespace fluidtab::entropy
