#pragma once

#include "research/network/fit/recipe.hpp"

namespace fluidtab::entropy {

inline constexpr double default_network_tolerance = 1e-4;

/// The method mlp: trains one or two networks for s(rho,u).
void fit_network_table(Job& job);

/// Writes the networks and the outline, with details of their size, their stability and their
/// errors at the `test` states. Without a source there are none of those, and no `targets`.
void record_networks(ArchiveWriter& archive, Info& info, const Region& region,
                     const std::vector<Network>& networks, double R,
                     std::span<const SourceState> test, const Targets* targets);

}  // namespace fluidtab::entropy
