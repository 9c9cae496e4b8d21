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

/// Into how many pieces to cut an interval whose error is `error_ratio` times what it may be, and
/// goes with the width to the power `order`. The aim is below the limit, so that the next round
/// passes although all its breaks have moved.
inline double pieces_for(double error_ratio, double order, double aim = 0.5) {
    return std::pow(error_ratio / aim, 1 / order);
}

/// New breaks for the same range. Each old interval becomes its number of `pieces`, kept within
/// `allowed`; below 1, intervals merge.
std::vector<double> respace(std::span<const double> breaks, std::span<const double> pieces,
                            const Spacing& spacing, Interval allowed);

}  // namespace fluidtab
