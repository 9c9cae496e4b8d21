// How well each choice of the parameters explains reference data with normal errors.
#pragma once

#include <functional>
#include <vector>

#include "studies/uncertainty/parameters.hpp"

namespace fluidtab::flow {

/// Each datum's error over its standard deviation. The likelihood is exp(-chi^2 / 2), and chi^2 is
/// the sum of their squares. NaN rules the changes out.
using Misfits = std::function<std::vector<double>(const Changes&)>;

/// Profile likelihoods: the parameters that are not shown take their best values. Each stays within
/// its spread, so a spread of 0 fixes it.
class Likelihood {
public:
    struct Fit {
        Changes changes{};
        double chi_squared = no_value;
    };

    /// Finds the best fit. Throws RequestError if all changes are ruled out.
    Likelihood(Misfits misfits, const Changes& spreads, std::uint64_t seed);

    const Fit& best() const { return best_; }
    /// The changes of one parameter that raise chi^2 by at most `rise`. 1 gives one deviation.
    Interval interval(std::size_t parameter, double rise) const;
    /// The likelihood over the best one, for each pair of changes, with `second` running fastest.
    std::vector<double> map(std::size_t first, const std::vector<double>& first_changes,
                            std::size_t second, const std::vector<double>& second_changes) const;

private:
    using Held = std::array<bool, parameter_count>;

    Fit improve(const Changes& start, const Held& held) const;
    Changes linear_optimum(const Changes& from, const std::vector<double>& misfits,
                           const Held& held) const;

    Misfits misfits_;
    Changes spreads_;
    Fit best_;
};

}  // namespace fluidtab::flow
