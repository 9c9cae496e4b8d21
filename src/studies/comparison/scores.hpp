// The measures by which compared models are compared. docs/comparison.md defines them.
#pragma once

#include <map>

#include "fluidtab/build.hpp"
#include "studies/comparison/compared_model.hpp"

namespace fluidtab::studies {

struct Extent {
    double max = no_value;
    double mean = no_value;
};

/// The last four are Praneeth's (section 4.3).
struct Errors {
    Extent scaled;  ///< on the scales of the accuracy promise
    double ARE;     ///< the mean of (reference - answer) / |reference|, %
    double AARE;    ///< the mean of its magnitude, %
    double SAR;     ///< the sum of |reference - answer|, in the property's unit
    double R2;
};

struct Scores {
    std::size_t answered = 0;
    std::map<Property, Errors> errors;
    Extent round_trip;
    Extent maxwell;
    double nanoseconds = no_value;
};

/// Single-phase states, random in log p and T over the range, and always the same ones.
std::vector<State> draw_reference_states(Sampler& reference, Range range, std::size_t count,
                                         const std::function<void()>& poll);

Scores score(ComparedModel& candidate, Pair pair, const std::vector<State>& references,
             const FluidConstants& fluid, const std::function<void()>& poll);

}  // namespace fluidtab::studies
