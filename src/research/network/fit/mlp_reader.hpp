// Reads the text format of SU2's networks (MLPCpp).
#pragma once

#include <string_view>

#include "research/network/network.hpp"

namespace fluidtab::entropy {

/// The file's network, with Density and Energy in that order, and only the outputs that SU2 uses:
/// the six of the jet if it has them all, or else s. Its inputs are scaled over `box`, whose NaN
/// intervals stand for the file's own limits. Throws FileError with the line and the cause.
Network read_mlp(std::string_view text, Box box = {});

}  // namespace fluidtab::entropy
