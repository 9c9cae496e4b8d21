#include "fit/pure/stalled_cells.hpp"

#include <algorithm>

#include "table/local_state.hpp"

namespace fluidtab {
namespace {

constexpr double hopeless_error_ratio = 4;
// In critical boxes. Errors fall slowly and unevenly this near the critical point, but they fall.
constexpr double critical_reach = 10;
constexpr double hopeless_critical_error_ratio = 500;

}  // namespace

StalledCells::StalledCells(std::span<const double> x_breaks, std::span<const double> y_breaks,
                           const FluidConstants& fluid)
    : x_(x_breaks), y_(y_breaks), fluid_(fluid), given_up_(x_.intervals() * y_.intervals()) {}

std::size_t StalledCells::region(double x, double y) const {
    return x_.locate(x).interval * y_.intervals() + y_.locate(y).interval;
}

void StalledCells::start_round() { rounds_.emplace_back(given_up_.size()); }

void StalledCells::add(double x, double y, Peak peak) {
    Peak& highest = rounds_.back()[region(x, y)];
    highest = peak.error_ratio > highest.error_ratio ? peak : highest;
}

bool StalledCells::stalled(std::size_t region, std::size_t rounds, double gain) const {
    if (rounds_.size() <= rounds) {
        return false;
    }
    const Peak& now = rounds_.back()[region];
    const double before = rounds_[rounds_.size() - 1 - rounds][region].error_ratio;

    return std::min(now.error_ratio, before) > hopeless_error_ratio &&
           now.error_ratio > before / gain &&
           (critical_distance(now.state.p, now.state.T, fluid_) > critical_reach ||
            now.error_ratio > hopeless_critical_error_ratio);
}

void StalledCells::end_round() {
    std::size_t used = 0;
    std::size_t stalling = 0;
    for (std::size_t n = 0; n < given_up_.size(); ++n) {
        used += rounds_.back()[n].error_ratio > 0 ? 1 : 0;
        stalling += stalled(n, 2, 2) ? 1 : 0;
    }
    const bool noise_throughout = stalling > used / 3;
    for (std::size_t n = 0; n < given_up_.size(); ++n) {
        // Each round may halve a cell, and with it the error at a kink. That at a jump or pole
        // stays.
        given_up_[n] = given_up_[n] || noise_throughout || stalled(n, 2, 1.5) || stalled(n, 3, 3);
    }
}

bool StalledCells::gave_up() const {
    return std::find(given_up_.begin(), given_up_.end(), true) != given_up_.end();
}

StalledCells::Peak StalledCells::worst(std::size_t round, bool with_given_up) const {
    Peak highest;
    for (std::size_t n = 0; n < given_up_.size(); ++n) {
        if ((with_given_up || !given_up_[n]) &&
            rounds_[round][n].error_ratio > highest.error_ratio) {
            highest = rounds_[round][n];
        }
    }
    return highest;
}

}  // namespace fluidtab
