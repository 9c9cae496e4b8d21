#pragma once

#include <memory>
#include <string_view>

#include "fluidtab/source.hpp"
#include "source/coolprop_binding.hpp"

namespace fluidtab {

/// A pure or pseudo-pure fluid: "CO2", or with a backend, "PR::Oxygen". Throws RequestError.
std::unique_ptr<Source> open_coolprop(const std::shared_ptr<const CoolPropBinding>& binding,
                                      std::string_view spelling);

}  // namespace fluidtab
