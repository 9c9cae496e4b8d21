#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

namespace fluidtab::test {

/// SplitMix64. Unlike the standard distributions, it gives the same numbers with every library.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits() {
        std::uint64_t word = state_ += 0x9E3779B97F4A7C15;
        word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9;
        word = (word ^ (word >> 27)) * 0x94D049BB133111EB;
        return word ^ (word >> 31);
    }
    std::size_t below(std::size_t limit) { return bits() % limit; }
    double uniform(double low = 0, double high = 1) {
        return low + (high - low) * static_cast<double>(bits() >> 11) * 0x1p-53;
    }
    double log_uniform(double low, double high) { return low * std::pow(high / low, uniform()); }

private:
    std::uint64_t state_;
};

}  // namespace fluidtab::test
