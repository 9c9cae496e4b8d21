// Shares the cells of a box among OpenMP threads.
#pragma once

#include <cstddef>
#include <functional>

#include "studies/flow/solver/grid.hpp"

namespace fluidtab::flow {

/// A part of one row. The cuts do not depend on the number of threads, so neither do the results.
struct Strip {
    static constexpr int longest = 256;

    std::size_t number;  ///< among those of its box
    int i;               ///< of its first cell
    int j;
    std::size_t begin;  ///< in the grid's arrays
    std::size_t end;
    std::size_t thread;
};

class LoopPartition {
public:
    /// `threads` = 0 takes as many cores as the grid keeps busy. The grid must outlive this.
    LoopPartition(const Grid& grid, unsigned threads);

    std::size_t size() const { return static_cast<std::size_t>(threads_); }
    static std::size_t strips_in(Box box);

    /// Rethrows what the first strip to fail, in the order of their numbers, threw.
    void for_each(Box box, const std::function<void(const Strip&)>& task) const;

private:
    const Grid& grid_;
    int threads_;
};

}  // namespace fluidtab::flow
