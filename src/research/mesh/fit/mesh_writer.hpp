// What a mesh of a source and a mesh of measured states have in common.
#pragma once

#include <functional>

#include "research/mesh/fit/delaunay.hpp"
#include "research/mesh/mesh_interpolant.hpp"
#include "research/plane/fit/settings.hpp"

namespace fluidtab::plane {

/// The options `interpolation`, `neighbours` and `power`.
Scheme read_scheme(const Settings& settings, Scheme::Kind fallback);

struct Mesh {
    const Layout& layout;
    bool logarithmic;
    Scheme scheme;
    std::span<const Node> nodes;
    std::vector<Triangle> triangles;
};

/// Writes the sections "mesh.*" but the quality, and the seed points for these pairs. `poll` is
/// called often, and may throw.
void write_mesh(ArchiveWriter& archive, const Mesh& mesh, std::span<const Pair> pairs,
                const std::function<void()>& poll);

/// Adds the interpolation and the numbers of nodes and triangles to the details.
void describe_mesh(Info& info, const Mesh& mesh);

}  // namespace fluidtab::plane
