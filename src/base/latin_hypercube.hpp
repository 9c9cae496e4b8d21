#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace fluidtab {

/// `count` points of the open unit cube, one in each of `count` equal slices of every axis. A seed
/// gives the same points with every compiler.
inline std::vector<std::vector<double>> latin_hypercube(std::size_t count, std::size_t dimensions,
                                                        std::uint64_t seed) {
    std::mt19937_64 engine(seed);  // the standard fixes its bits, but not std::shuffle's
    std::vector<std::vector<double>> points(count, std::vector<double>(dimensions));
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
        for (std::size_t n = 0; n < count; ++n) {
            const double within = (static_cast<double>(engine() >> 32) + 0.5) * 0x1p-32;
            points[n][axis] = (static_cast<double>(n) + within) / static_cast<double>(count);
            std::swap(points[n][axis], points[engine() % (n + 1)][axis]);
        }
    }
    return points;
}

}  // namespace fluidtab
