#pragma once

#include <memory>
#include <string_view>

#include "fluidtab/source.hpp"

namespace fluidtab {

/// The model in the shared library that the parameter "library" names; see fluidtab/plugin.h.
/// Throws SourceError if that is no plug-in, and RequestError if it refuses the request.
std::unique_ptr<Source> open_plugin(std::string_view fluid, const Parameters& parameters);

}  // namespace fluidtab
