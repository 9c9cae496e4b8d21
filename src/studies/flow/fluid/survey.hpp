// The pressures and temperatures that a flow visits, which is the range that its table needs.
#pragma once

#include <functional>

#include "fluidtab/build.hpp"
#include "studies/flow/fluid/fluid.hpp"

namespace fluidtab::flow {

/// Widens `range`, which may be NaN, to hold a state.
void include(Range& range, PressureTemperature state);

/// The extremes of the states that `visit` finds in `fluid`.
Range survey(const Fluid& fluid, const std::function<void(Fluid&)>& visit);

}  // namespace fluidtab::flow
