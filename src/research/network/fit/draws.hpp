// Random numbers that are the same with every standard library.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>
#include <span>

namespace fluidtab::entropy {

class Draws {
public:
    /// Each `purpose` has numbers of its own, and so has each `part` of one.
    enum Purpose : std::uint8_t { training, development, test, weights, batches };

    Draws(std::uint64_t seed, Purpose purpose, std::uint64_t part = 0)
        : engine_(seeded({seed, seed >> 32, std::uint64_t{purpose}, part})) {}

    double uniform(double from = 0, double to = 1) {
        return std::lerp(from, to, static_cast<double>(engine_() >> 11) * 0x1p-53);
    }
    std::size_t below(std::size_t count) { return engine_() % count; }

    void shuffle(std::span<std::size_t> items) {
        for (std::size_t count = items.size(); count > 1; --count) {
            std::swap(items[count - 1], items[below(count)]);
        }
    }

private:
    static std::mt19937_64 seeded(std::seed_seq&& sequence) { return std::mt19937_64(sequence); }

    std::mt19937_64 engine_;
};

}  // namespace fluidtab::entropy
