// Finds the places where refining does not help, so that they cannot starve the rest.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/spline_axis.hpp"
#include "fluidtab/source.hpp"

namespace fluidtab {

/// Follows the largest error ratio, an error over what it may be, in each cell of a fixed coarse
/// grid.
class StalledCells {
public:
    struct Peak {
        double error_ratio = 0;
        SourceState state;
    };

    StalledCells(std::span<const double> x_breaks, std::span<const double> y_breaks,
                 const FluidConstants& fluid);

    void start_round();
    void add(double x, double y, Peak peak);
    /// Gives up the regions whose error has hardly fallen in the last rounds.
    void end_round();

    bool gave_up() const;
    bool given_up(double x, double y) const { return given_up_[region(x, y)]; }
    /// The largest error ratio of a round, counted from 0, in the regions not given up, or in all.
    Peak worst_open(std::size_t round) const { return worst(round, false); }
    Peak worst_of_all(std::size_t round) const { return worst(round, true); }

private:
    std::size_t region(double x, double y) const;
    bool stalled(std::size_t region, std::size_t rounds, double gain) const;
    Peak worst(std::size_t round, bool with_given_up) const;

    spline::Axis x_;
    spline::Axis y_;
    FluidConstants fluid_;
    std::vector<std::vector<Peak>> rounds_;
    std::vector<bool> given_up_;
};

}  // namespace fluidtab
