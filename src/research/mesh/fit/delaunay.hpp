#pragma once

#include "research/mesh/triangles.hpp"
#include "research/plane/fit/seed_point_writer.hpp"

namespace fluidtab::plane {

/// The Delaunay triangles of the single-phase nodes, then those of the two-phase ones. A triangle
/// has the zones that its corners share. Nodes that all lie on one line give none.
std::vector<Triangle> triangulate(std::span<const Node> nodes);

}  // namespace fluidtab::plane
