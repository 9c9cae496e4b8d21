// The normal distribution, and what a set of samples says.
#pragma once

#include <cmath>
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

/// The uncertainty of one result.
struct Budget {
    double nominal;
    Band model;
    double table_error;  ///< NaN with no table
    double reference;    ///< on the table's source

    double total() const {
        return std::hypot(model.deviation, std::isnan(table_error) ? 0 : table_error);
    }
};

}  // namespace fluidtab::flow
