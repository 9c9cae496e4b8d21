// Vectors of 16 bytes, which every processor has.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace fluidtab::plane {

using Two [[gnu::vector_size(16)]] = double;
using Floats [[gnu::vector_size(16)]] = float;
using Words [[gnu::vector_size(16)]] = std::int32_t;

inline Two two_at(const double* first) {
    Two values;
    std::memcpy(&values, first, sizeof values);
    return values;
}

inline Floats floats_at(const float* first) {
    Floats values;
    std::memcpy(&values, first, sizeof values);
    return values;
}

}  // namespace fluidtab::plane
