#pragma once

#include <memory>

#include "fluidtab/source.hpp"
#include "source/coolprop_binding.hpp"

namespace fluidtab {

/// IAPWS-IF97, through CoolProp. It has no states in region 3 within `gap` kelvin of region 2.
std::unique_ptr<Source> open_if97(const std::shared_ptr<const CoolPropBinding>& binding,
                                  double gap);

}  // namespace fluidtab
