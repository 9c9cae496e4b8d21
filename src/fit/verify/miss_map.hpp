// Finds how far a table's misses reach, so that look-ups can tell their callers.
#pragma once

#include <vector>

#include "fit/verify/comparison.hpp"
#include "fit/workers.hpp"

namespace fluidtab {

/// The kinds that are not verified in each cell of a MissGrid; empty if no suspect missed. It draws
/// further states around the suspects, until they lead to no new cell.
std::vector<Kinds> map_misses(const Table& table, Workers& workers,
                              const std::vector<Suspect>& suspects);

}  // namespace fluidtab
