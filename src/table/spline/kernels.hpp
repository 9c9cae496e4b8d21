// The core, compiled once for each instruction set and chosen at run time.
#pragma once

#include <string_view>

#include "fluidtab/core/view.hpp"
#include "table/batch.hpp"

namespace fluidtab {

/// A batch goes through the lanes this many states at a time, so that its scratch data stay in L1.
inline constexpr std::size_t block_size = 512;
/// Fewer states are quicker one by one.
inline constexpr std::size_t fewest_for_lanes = 3;
/// A state's number within its block. Not a byte, whose stores could alias any other data.
using Slot = std::uint16_t;

struct Kernels {
    const char* name;

    State (*at)(const core::View& view, Value first, Value second, PropertySet wanted, Phase hint);
    FlowState (*flow)(const core::View& view, double rho, double u);
    Status (*solve)(const core::View& view, const core::Query& query, core::Needs needs, Phase hint,
                    core::LocalState<core::Dual<double>>& state);

    /// For outputs that need no derivatives, and for those that need the first.
    using Writer = Status (*)(const core::View& view, Value first, Value second, core::Needs needs,
                              Phase hint, const Column* columns, std::size_t count);
    Writer write_values;
    Writer write_slopes;
    /// Writes the outputs of an ordinary batch for `size` states from `start` on, by a pair that
    /// the table accepts. Lists the states that the lanes are not sure of in `unsure`, and returns
    /// their number.
    std::size_t (*eval_block)(const core::View& view, const Batch& batch, std::size_t start,
                              std::size_t size, Slot* unsure);
};

extern const Kernels portable_kernels;
#if defined(__x86_64__)
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;
#endif

/// The set with this name, or null if the processor cannot run it.
const Kernels* find_kernels(std::string_view name) noexcept;

/// The widest set that the processor runs and FLUIDTAB_KERNELS allows.
const Kernels& best_kernels() noexcept;

}  // namespace fluidtab
