#include "research/mesh/fit/mesh_writer.hpp"

#include "base/text.hpp"
#include "research/mesh/fit/patches.hpp"

namespace fluidtab::plane {
namespace {

constexpr std::array<std::string_view, 4> scheme_names{"shepard", "linear", "bicubic", "rbf"};

using Adjacent = std::vector<std::vector<std::uint32_t>>;  // per node, over triangles of its zone

std::vector<NodeRecord> record_nodes(std::span<const Node> nodes,
                                     const std::vector<Triangle>& triangles, Adjacent& adjacent) {
    std::vector<NodeRecord> records(nodes.size(), {0, 0, no_index});
    for (std::uint32_t index = 0; index < triangles.size(); ++index) {
        const Triangle& triangle = triangles[index];
        for (std::size_t n = 0; n < 6; ++n) {
            const auto [node, other] = directed_edge(triangle, n);
            const auto length =
                static_cast<float>(distance_squared(nodes[node].place, nodes[other].place));
            NodeRecord& record = records[node];
            const bool first = record.triangle == no_index;
            record.own_squared = first ? length / 4 : std::min(record.own_squared, length / 4);
            record.triangle = first || triangle.zones != 0 ? index : record.triangle;
            if (triangle.zones != 0) {
                record.reach_squared = std::max(record.reach_squared, length);
                adjacent[node].push_back(other);
            }
        }
    }
    for (NodeRecord& record : records) {
        record.reach_squared = std::max(record.reach_squared, 16 * record.own_squared);
    }
    return records;
}

// The nearest nodes of the zone, but those across an edge come first: measured states often lie
// along a few isotherms, and the nearest alone would all be on one. Returns their number.
std::size_t choose_stencil(std::span<const Node> nodes, const KdTree& tree, std::uint32_t node,
                           std::vector<std::uint32_t> candidates, Stencil& stencil) {
    const Coordinates place = nodes[node].place;
    std::ranges::stable_sort(candidates, {}, [&](std::uint32_t other) {
        return distance_squared(place, nodes[other].place);
    });
    std::array<Neighbour, stencil_size> room;
    for (const Neighbour& neighbour : tree.stencil(place, nodes[node].zones, room)) {
        candidates.push_back(neighbour.index);
    }
    stencil.fill(node);
    std::size_t count = 1;
    Zones zones = nodes[node].zones;
    for (const std::uint32_t other : candidates) {
        if (count < stencil_size && (zones & nodes[other].zones) != 0 &&
            std::ranges::find(stencil, other) == stencil.end()) {
            zones &= nodes[other].zones;
            stencil[count++] = other;
        }
    }
    return count;
}

// A place beyond an edge of the mesh is nearer to one of that edge's ends than to any node which
// is further from the ends than the edge is long.
void mark_inland(const std::vector<Triangle>& triangles, const std::vector<Coordinates>& places,
                 unsigned bit, std::vector<std::uint16_t>& inland) {
    std::vector<Node> shore;
    double longest = 0;
    for (const Triangle& triangle : triangles) {
        for (std::size_t n = 0; n < 3 && (triangle.zones & zone::single_phase) != 0; ++n) {
            if (triangle.across[n] == no_index || triangles[triangle.across[n]].zones == 0) {
                const Coordinates a = places[triangle.corners[(n + 1) % 3]];
                const Coordinates b = places[triangle.corners[(n + 2) % 3]];
                shore.insert(shore.end(), {{a, {}, zone::any}, {b, {}, zone::any}});
                longest = std::max(longest, distance_squared(a, b));
            }
        }
    }
    const KdTree tree = tree_of(shore);
    for (std::size_t node = 0; node < places.size(); ++node) {
        Neighbour nearest{};
        tree.nearest(places[node], zone::any, {&nearest, 1});
        inland[node] |= static_cast<std::uint16_t>(nearest.distance_squared > longest ? bit : 0);
    }
}

}  // namespace

Scheme read_scheme(const Settings& settings, Scheme::Kind fallback) {
    const auto& names = scheme_names;
    const std::size_t kind =
        settings.choice("interpolation", {names[0], names[1], names[2], names[3]})
            .value_or(fallback);
    settings.refuse_unless(kind == Scheme::shepard, "neighbours", "interpolation=shepard");
    settings.refuse_unless(kind == Scheme::shepard, "power", "interpolation=shepard");
    return {static_cast<std::uint32_t>(kind),
            static_cast<std::uint32_t>(settings.count("neighbours", 1, max_neighbours).value_or(3)),
            settings.number("power", {0.1, 20}).value_or(2)};
}

void write_mesh(ArchiveWriter& archive, const Mesh& mesh, std::span<const Pair> pairs,
                const std::function<void()>& poll) {
    const auto& [layout, logarithmic, scheme, nodes, triangles] = mesh;
    const auto planes = write_seed_points(archive, layout, nodes, pairs, logarithmic);
    if (scheme.kind == Scheme::shepard) {
        std::vector<std::uint16_t> inland(nodes.size());
        for (std::size_t n = 0; n < pairs.size(); ++n) {
            mark_inland(triangles, planes[n], 1U << pair_index(pairs[n]), inland);
        }
        archive.put("mesh.inland", inland);
    }
    Adjacent adjacent(nodes.size());
    archive.put("mesh.nodes", record_nodes(nodes, triangles, adjacent));
    archive.put("mesh.scheme", std::array{scheme});
    archive.put("mesh.triangles", triangles);
    std::vector<Channels> values(nodes.size());
    std::ranges::transform(nodes, values.begin(), &Node::values);
    archive.put("mesh.values", values);

    const std::size_t size = patch_size(scheme.kind);
    std::vector<Channels> patches(nodes.size() * size);
    std::vector<Stencil> stencils(size > 0 ? nodes.size() : 0);
    const KdTree tree = tree_of(nodes.first(stencils.size()));
    for (std::uint32_t node = 0; node < stencils.size(); ++node) {
        if (node % 1024 == 0) {
            poll();
        }
        const std::size_t count =
            choose_stencil(nodes, tree, node, std::move(adjacent[node]), stencils[node]);
        solve_patch(Scheme::Kind{scheme.kind}, nodes, stencils[node], count, &patches[node * size]);
    }
    archive.put("mesh.patches", patches);
    if (scheme.kind == Scheme::rbf) {
        archive.put("mesh.stencils", stencils);
    }
}

void describe_mesh(Info& info, const Mesh& mesh) {
    const auto& [layout, logarithmic, scheme, nodes, triangles] = mesh;
    info.details.emplace_back("interpolation", scheme_names.at(scheme.kind));
    if (scheme.kind == Scheme::shepard) {
        info.details.emplace_back("neighbours", std::to_string(scheme.neighbours));
        info.details.emplace_back("power", short_text(scheme.power));
    }
    const auto holes = std::ranges::count(triangles, 0U, &Triangle::zones);
    info.details.emplace_back("nodes", std::to_string(nodes.size()));
    info.details.emplace_back("two-phase nodes", std::to_string(std::ranges::count(
                                                     nodes, zone::two_phase, &Node::zones)));
    info.details.emplace_back("triangles", std::to_string(std::ssize(triangles) - holes));
}

}  // namespace fluidtab::plane
