// Interpolates a property over (p,T) between nodes whose values are uncertain.
#pragma once

#include <functional>

#include "studies/results.hpp"
#include "studies/uncertainty/nodes.hpp"

namespace fluidtab::flow {

struct NodeStudy {
    Interval p;
    Interval T;
    Property property;
    Interpolant interpolant;
    std::size_t nodes;   // along each axis
    std::size_t points;  // along each cell
    double noise;
    double correlation;
};

/// The value, the nodes' error and the interpolant's at each place. `poll` may throw to stop it.
Result node_result(const NodeStudy& study, Fluid& fluid, const std::function<void()>& poll);

}  // namespace fluidtab::flow
