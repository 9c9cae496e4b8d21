// The local interpolants of a mesh, solved once for each node.
#pragma once

#include "research/mesh/mesh_interpolant.hpp"
#include "research/plane/fit/seed_point_writer.hpp"

namespace fluidtab::plane {

/// Sets the patch_size(kind) coefficients of the patch through the first `count` nodes of
/// `stencil`. The first of them is the patch's own.
void solve_patch(Scheme::Kind kind, std::span<const Node> nodes, const Stencil& stencil,
                 std::size_t count, Channels* patch);

}  // namespace fluidtab::plane
