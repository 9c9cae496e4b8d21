// Vectors of 16 bytes, which every processor has.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#include "fluidtab/core/lanes.hpp"

namespace fluidtab::plane {

using Two = core::Native<2>::Vector;
using Floats [[gnu::vector_size(16)]] = float;
using Words [[gnu::vector_size(16)]] = std::int32_t;

inline Two two_at(const double* first) { return core::Pack<2>::load(first).part[0]; }

inline Floats floats_at(const float* first) {
    Floats values;
    std::memcpy(&values, first, sizeof values);
    return values;
}

}  // namespace fluidtab::plane
