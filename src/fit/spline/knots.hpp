// Chooses breaks so that every interval has about the same error.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "fluidtab/info.hpp"

namespace fluidtab {

struct Spacing {
    bool geometric;        ///< whether widths are measured in the logarithm
    double widest;         ///< in that measure
    double min_intervals;  ///< no interval spans more than this share of the axis, inverted
    double narrowest;      ///< in that measure
};

/// The coarsest breaks that `spacing` allows.
std::vector<double> first_breaks(Interval range, const Spacing& spacing);

/// New breaks for the same range. `loads` holds each interval's error over what it may have; a
/// quintic's error goes with the sixth power of the width. `density` is how many new intervals
/// one old interval may become.
std::vector<double> respace(std::span<const double> breaks, std::span<const double> loads,
                            const Spacing& spacing, Interval density);

}  // namespace fluidtab
