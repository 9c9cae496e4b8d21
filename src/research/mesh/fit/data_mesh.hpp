// The nodes and triangles of a user's states.
#pragma once

#include "research/mesh/fit/data_points.hpp"
#include "research/mesh/fit/mesh_writer.hpp"

namespace fluidtab::plane {

class DataMesh {
public:
    /// Of the points with these numbers. `layout` must outlive it.
    DataMesh(const DataPoints& points, std::span<const std::size_t> numbers, const Layout& layout,
             Scheme scheme);

    bool has_dome() const { return dome_.has_value(); }
    Mesh mesh() const { return {layout_, frame_.logarithmic != 0, scheme_, nodes_, triangles_}; }

    /// Every section but "info", with trees for these pairs. `poll` may throw.
    ArchiveWriter write(std::span<const Pair> pairs, const std::function<void()>& poll) const;

private:
    void add_node(const LocalState& state, Zones zones);
    bool on_line(std::uint32_t node) const { return quality_[node] == 0 || quality_[node] == 1; }
    std::vector<std::uint32_t> shore() const;
    void bridge_gaps();

    const Layout& layout_;
    Frame frame_;
    Scheme scheme_;
    bool has_gaps_;
    std::optional<DataDome> dome_;
    std::vector<Node> nodes_;
    std::vector<double> quality_;  // per node
    std::vector<Triangle> triangles_;
};

}  // namespace fluidtab::plane
