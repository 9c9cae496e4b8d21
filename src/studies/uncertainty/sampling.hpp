// The normal distribution, and what a set of samples says.
#pragma once

#include <cstddef>
#include <vector>

#include "fluidtab/state.hpp"

namespace fluidtab::flow {

/// The value that a standard normal variable stays below with this probability.
double normal_quantile(double probability);

struct Band {
    double mean = no_value;
    double deviation = no_value;  ///< the standard one
    double low = no_value;        ///< 2.5 % of the samples lie below
    double high = no_value;       ///< 2.5 % lie above
    std::size_t count = 0;
};

/// Of the values that are not NaN. It takes two.
Band band_of(std::vector<double> values);

}  // namespace fluidtab::flow
