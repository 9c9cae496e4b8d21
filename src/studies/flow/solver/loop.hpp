#pragma once

#include <cstddef>

#include "studies/flow/solver/loop_partition.hpp"

namespace fluidtab::flow {

/// Calls body(n) for the cells of a strip. No call may read what another writes: the loop is
/// vectorised on that promise.
template <class Body>
[[gnu::flatten]] void for_cells(const Strip& strip, Body body) {
    const auto end = static_cast<std::ptrdiff_t>(strip.end);
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
    for (auto n = static_cast<std::ptrdiff_t>(strip.begin); n < end; ++n) {
        body(n);
    }
}

}  // namespace fluidtab::flow
