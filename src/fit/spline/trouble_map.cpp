#include "fit/spline/trouble_map.hpp"

#include "table/local_state.hpp"

namespace fluidtab {
namespace {

// Three rounds shrink a cell up to eightfold. That divides the error at a kink by 8, and leaves
// the error at a jump, a pole or noise as it is.
constexpr std::size_t rounds_compared = 3;
constexpr double least_gain = 3;
constexpr double hopeless_load = 4;
// In critical boxes. Errors fall slowly and unevenly this near the critical point, but they fall.
constexpr double critical_reach = 10;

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

void TroubleMap::end_round() {
    if (rounds_.size() <= rounds_compared) {
        return;
    }
    const std::vector<Peak>& before = rounds_[rounds_.size() - 1 - rounds_compared];
    for (std::size_t n = 0; n < given_up_.size(); ++n) {
        const Peak& now = rounds_.back()[n];
        if (now.load > hopeless_load && now.load > before[n].load / least_gain &&
            before[n].load > hopeless_load &&
            critical_distance(now.state.p, now.state.T, fluid_) > critical_reach) {
            given_up_[n] = true;
        }
    }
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
