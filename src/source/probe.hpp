// Tells sources apart by their answers, whatever made them differ.
#pragma once

#include <string>

#include "fluidtab/source.hpp"

namespace fluidtab {

/// Text with the source's description and its values at a fixed set of gas, liquid and saturated
/// states. It shows a change of reference state, constants, mixing rule or transport model, but
/// not one that is confined to a small region.
std::string probe(Source& source);

}  // namespace fluidtab
