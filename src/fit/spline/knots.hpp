// Chooses breaks so that every interval has about the same error.
#pragma once

#include <cmath>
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

/// A place that needs narrow intervals.
struct Focus {
    double at = no_value;
    double width = HUGE_VAL;  ///< in the spacing's measure
};

/// The coarsest breaks that `spacing` and `focus` allow.
std::vector<double> first_breaks(Interval range, const Spacing& spacing, Focus focus = {});

/// How breaks answer to errors.
struct Response {
    Interval pieces;  ///< how many new intervals one old interval may become
    double order;     ///< an error over its limit is taken to go with this power of the width
};

/// New breaks for the same range. `loads` holds each interval's error over what it may have.
std::vector<double> respace(std::span<const double> breaks, std::span<const double> loads,
                            const Spacing& spacing, Response response);

}  // namespace fluidtab
