// The nodes of a mesh over a source's range, and the places where it may gain more.
#pragma once

#include <map>

#include "research/mesh/fit/delaunay.hpp"
#include "research/plane/fit/domain_sampler.hpp"

namespace fluidtab::plane {

class Mesher {
public:
    /// The middle of an edge or of a triangle, named by its nodes in rising order.
    using Spot = std::array<std::uint32_t, 3>;
    /// How many times closer than elsewhere the nodes should be at a state.
    using Crowding = std::function<double(const SourceState&)>;

    static Spot edge(std::uint32_t a, std::uint32_t b) {
        return {std::min(a, b), std::max(a, b), no_index};
    }

    /// Nodes along the boundary and on a hexagonal lattice within it, about `spacing` apart.
    Mesher(DomainSampler& domain, double spacing, const Crowding& crowding);

    const std::vector<Node>& nodes() const { return nodes_; }
    const SourceState& state(std::uint32_t node) const { return states_[node]; }
    /// The edges that stand for pieces of the boundary.
    std::vector<Spot> segments() const;
    double length(const Spot& spot) const;

    /// The triangles of the present nodes. It also samples the middles of all segments and
    /// triangles' longest edges, and with `everywhere` those of all edges and triangles.
    std::vector<Triangle> survey(bool everywhere);
    /// What survey() found. On a segment it lies on the boundary itself. Null if outside the zone.
    const Sample* middle(const Spot& spot) const;
    /// Where new nodes would best divide a surveyed triangle. There may be none.
    std::vector<Spot> divisions(const Triangle& triangle) const;
    /// Adds the node at a middle. On the saturation line, each zone gets one.
    void divide(Spot spot);
    std::uint32_t add(const Sample& sample, bool on_boundary);

    /// The state at a place, in the zone that holds it, if the mesh has that zone.
    static std::optional<Sample> sample_at(const DomainSampler& domain, Sampler& sampler,
                                           Coordinates place, Zones zones,
                                           const SourceState* near = nullptr);

private:
    enum class Curve : std::uint8_t { saturation, range, tie_line };

    std::uint32_t add_saturated(const Sample& sample);
    void lay_boundary(double spacing, const Crowding& crowding);
    void close_dome(double spacing);
    void lay_lattice(double spacing);
    /// A two-phase edge along the saturation line stands for the single-phase one.
    Spot original(Spot spot) const;
    Spot longest_edge(const Triangle& triangle) const;
    void sample(const std::vector<Spot>& spots);
    std::optional<Sample> find_middle(Sampler& sampler, const Spot& spot) const;
    std::optional<Sample> on_curve(Sampler& sampler, Curve curve, const Spot& spot) const;

    DomainSampler* domain_;
    std::vector<Node> nodes_;
    std::vector<SourceState> states_;
    std::vector<bool> on_boundary_;
    std::map<std::uint32_t, std::uint32_t> originals_;  // of two-phase nodes on the saturation line
    std::map<Spot, Curve> segments_;
    std::map<Spot, std::optional<Sample>> middles_;
};

}  // namespace fluidtab::plane
