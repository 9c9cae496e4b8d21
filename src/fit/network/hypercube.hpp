#pragma once

#include <numeric>
#include <vector>

#include "fit/network/draws.hpp"

namespace fluidtab::entropy {

/// `count` points in the unit cube, one in each of `count` equal slices along every dimension.
inline std::vector<std::vector<double>> latin_hypercube(std::size_t count, std::size_t dimensions,
                                                        Draws& draws) {
    std::vector<std::vector<double>> points(count);
    std::vector<std::size_t> slices(count);
    std::iota(slices.begin(), slices.end(), 0);
    for (std::size_t dimension = 0; dimension < dimensions; ++dimension) {
        draws.shuffle(slices);
        for (std::size_t n = 0; n < count; ++n) {
            points[n].push_back((static_cast<double>(slices[n]) + draws.uniform()) /
                                static_cast<double>(count));
        }
    }
    return points;
}

}  // namespace fluidtab::entropy
