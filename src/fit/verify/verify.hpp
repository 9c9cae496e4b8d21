// Measures a table of any method against its source, through the public look-up.
#pragma once

#include <cstddef>
#include <cstdint>

#include "fit/workers.hpp"
#include "table/known_misses.hpp"

namespace fluidtab {

/// Which random states to draw. The builder's differ from those of every seed.
struct Draw {
    std::uint64_t seed = 0;
    bool for_builder = false;
};

/// Throws SourceError, naming states, if the source fails on more than one in twenty.
/// `miss_map` is null, or takes the result of map_misses().
Accuracy verify(const Table& table, Workers& workers, std::size_t states, Draw draw,
                std::vector<Kinds>* miss_map = nullptr);

}  // namespace fluidtab
