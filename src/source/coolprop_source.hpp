#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "fluidtab/source.hpp"
#include "source/coolprop_state.hpp"

namespace fluidtab {

/// A pure or pseudo-pure fluid: "CO2", or with a backend, "PR::Oxygen". Throws RequestError, or
/// SourceError if CoolProp is not available.
std::unique_ptr<Source> open_coolprop(std::string_view spelling, const Parameters& parameters);

/// What CoolProp says of the fluid of `state`, which tables will call `fluid`.
SourceInfo describe_coolprop(CoolPropState& state, std::string fluid);

}  // namespace fluidtab
