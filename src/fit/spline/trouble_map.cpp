#include "fit/spline/trouble_map.hpp"

#include <algorithm>

#include "table/local_state.hpp"

namespace fluidtab {
namespace {

constexpr double hopeless_load = 4;
// In critical boxes. Errors fall slowly and unevenly this near the critical point, but they fall.
constexpr double critical_reach = 10;
constexpr double hopeless_critical_load = 500;

}  // namespace

TroubleMap::TroubleMap(std::span<const double> x_breaks, std::span<const double> y_breaks,
                       const FluidConstants& fluid)
    : x_(x_breaks), y_(y_breaks), fluid_(fluid), given_up_(x_.intervals() * y_.intervals()) {}

std::size_t TroubleMap::region(double x, double y) const {
    return x_.locate(x).interval * y_.intervals() + y_.locate(y).interval;
}

void TroubleMap::start_round() { rounds_.emplace_back(given_up_.size()); }

void TroubleMap::add(double x, double y, Peak peak) {
    Peak& highest = rounds_.back()[region(x, y)];
    highest = peak.load > highest.load ? peak : highest;
}

bool TroubleMap::stalled(std::size_t region, std::size_t rounds, double gain) const {
    if (rounds_.size() <= rounds) {
        return false;
    }
    const Peak& now = rounds_.back()[region];
    const double before = rounds_[rounds_.size() - 1 - rounds][region].load;

    return std::min(now.load, before) > hopeless_load && now.load > before / gain &&
           (critical_distance(now.state.p, now.state.T, fluid_) > critical_reach ||
            now.load > hopeless_critical_load);
}

void TroubleMap::end_round() {
    std::size_t used = 0;
    std::size_t stalling = 0;
    for (std::size_t n = 0; n < given_up_.size(); ++n) {
        used += rounds_.back()[n].load > 0 ? 1 : 0;
        stalling += stalled(n, 2, 2) ? 1 : 0;
    }
    const bool noise_throughout = stalling > used / 3;
    for (std::size_t n = 0; n < given_up_.size(); ++n) {
        // Each round may halve a cell, and with it the error at a kink. That at a jump or pole
        // stays.
        given_up_[n] = given_up_[n] || noise_throughout || stalled(n, 2, 1.5) || stalled(n, 3, 3);
    }
}

bool TroubleMap::gave_up() const {
    return std::find(given_up_.begin(), given_up_.end(), true) != given_up_.end();
}

TroubleMap::Peak TroubleMap::worst(std::size_t round, bool with_given_up) const {
    Peak highest;
    for (std::size_t n = 0; n < given_up_.size(); ++n) {
        if ((with_given_up || !given_up_[n]) && rounds_[round][n].load > highest.load) {
            highest = rounds_[round][n];
        }
    }
    return highest;
}

}  // namespace fluidtab
