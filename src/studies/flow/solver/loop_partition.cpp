#include "studies/flow/solver/loop_partition.hpp"

#include <algorithm>
#include <exception>
#include <vector>

namespace fluidtab::flow {
namespace {

int strips_per_row(Box box) {
    return (box.high[0] - box.low[0] + Strip::longest - 1) / Strip::longest;
}

// As many as OMP_NUM_THREADS or the machine allows. This needs no <omp.h>, which only the compiler
// that builds can find.
int default_threads() {
    int count = 0;
#ifdef _OPENMP
#pragma omp parallel reduction(+ : count)
#endif
    ++count;
    return count;
}

}  // namespace

LoopPartition::LoopPartition(const Grid& grid, unsigned threads)
    : grid_(grid), threads_(static_cast<int>(threads)) {
    constexpr int cells_per_thread = 2048;  // with fewer, waiting outweighs the work
    if (const int busy = grid.columns() * grid.rows() / cells_per_thread;
        threads == 0 && busy > 1) {
        threads_ = std::min(default_threads(), busy);
    }
    threads_ = std::clamp(threads_, 1, static_cast<int>(strips_in(grid.cells())));
}

std::size_t LoopPartition::strips_in(Box box) {
    return static_cast<std::size_t>(strips_per_row(box)) * (box.high[1] - box.low[1]);
}

void LoopPartition::for_each(Box box, const std::function<void(const Strip&)>& task) const {
    const auto count = static_cast<int>(strips_in(box));
    const int per_row = strips_per_row(box);
    const int length = (box.high[0] - box.low[0] + per_row - 1) / per_row;
    const auto run_share = [&](int thread) {
        for (int number = count * thread / threads_; number < count * (thread + 1) / threads_;
             ++number) {
            const int i = box.low[0] + number % per_row * length;
            const int j = box.low[1] + number / per_row;
            task({static_cast<std::size_t>(number), i, j, grid_.at(i, j),
                  grid_.at(std::min(i + length, box.high[0]), j),
                  static_cast<std::size_t>(thread)});
        }
    };
    if (threads_ == 1) {
        run_share(0);
        return;
    }
    std::vector<std::exception_ptr> failures(threads_);
#ifdef _OPENMP
#pragma omp parallel for schedule(static) num_threads(threads_)
#endif
    for (int thread = 0; thread < threads_; ++thread) {
        try {
            run_share(thread);
        } catch (...) {
            failures[thread] = std::current_exception();
        }
    }
    for (const std::exception_ptr& failure : failures) {
        if (failure) {
            std::rethrow_exception(failure);
        }
    }
}

}  // namespace fluidtab::flow
