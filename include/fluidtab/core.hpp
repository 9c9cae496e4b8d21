// The look-up of a default table, in headers alone: C++17, for any processor and for CUDA devices,
// with no virtual call, allocation or exception. docs/core.md shows its use.
#pragma once

#include "fluidtab/core/image.hpp"
#include "fluidtab/core/look_up.hpp"
