// Batch look-ups on a chart, a block of states at a time. Each stage is one tight loop over the
// states that need it. Whatever is rare or delicate is left to Model::eval_one.
#pragma once

#include <array>
#include <cstddef>

#include "table/spline/inversion.hpp"

namespace fluidtab {

/// Some of a block's states.
struct Slots {
    std::array<spline::Slot, spline::block_size + 1> items;
    std::size_t size = 0;

    /// Takes no branch: which states qualify is hard to predict.
    void add_if(bool condition, std::size_t slot) {
        items[size] = static_cast<spline::Slot>(slot);
        size += static_cast<std::size_t>(condition);
    }
    void add(std::size_t slot) { add_if(true, slot); }
    spline::Slot operator[](std::size_t n) const { return items[n]; }
    const spline::Slot* begin() const { return items.data(); }
    const spline::Slot* end() const { return items.data() + size; }
};

/// Scratch data for up to spline::block_size states. Rows are indexed by slot.
struct Block {
    /// The main net's values, then their derivatives by x, then by y. Each row is scratch space, or
    /// the caller's column that asks for it.
    std::array<double*, 3 * channel::count> channels;
    alignas(64) spline::BlockRow Q;  ///< of the states in `dome`
    std::array<spline::Spot, spline::block_size> spots;
    std::array<std::uint8_t, spline::block_size> cells;  ///< their flags; 0 beyond the grid
    std::size_t size = 0;
    const double* x = nullptr;  ///< the chart's coordinates
    const double* y = nullptr;
    /// Nearer to the saturation line than this, in Q, the single-state path decides the phase.
    double line_margin = 0;

    Slots cut;       ///< on the surface, in a cell that a boundary cuts
    Slots dome;      ///< two-phase, with the values of their channels set
    Slots leftover;  ///< for Model::eval_one
};

/// False for batches whose outputs only Model::eval_one computes.
bool suits_blocks(const Batch& batch) noexcept;

/// `line` is null if the batch's pair is the chart's own. Returns the count of flagged states.
std::size_t eval_in_blocks(const Model& model, const Chart& chart, const Inversion* line,
                           const Batch& batch) noexcept;

/// Sorts `candidates`, states in cells that may be two-phase, into the block's cut, dome and
/// leftover lists.
void split_phases(const Chart& chart, const Slots& candidates, Block& block) noexcept;

/// Solves for the coordinate that moves along each state's line, on the surface. Gives NaN where
/// that takes more than a few plain Newton steps.
void solve_lines(const Inversion& line, const double* held, const double* targets,
                 std::size_t count, double* solutions) noexcept;

}  // namespace fluidtab
