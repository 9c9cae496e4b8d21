// CoolProp's shared library, behind the same table of calls as its Python wheel.
#pragma once

#include <memory>
#include <string>

#include "source/coolprop_binding.hpp"

namespace fluidtab {

/// Loads each path once, and keeps it loaded. Throws SourceError.
std::shared_ptr<const CoolPropBinding> coolprop_library(const std::string& path);

}  // namespace fluidtab
