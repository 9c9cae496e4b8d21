#include "research/mesh/mesh_interpolant.hpp"

#include <utility>

#include "research/mesh/bicubic.hpp"

namespace fluidtab::plane {
namespace {

// The sum of weights[n] times the channels that row(n) points to.
template <class Row>
void sum_terms(std::span<const Dual> weights, Row row, std::size_t channels, Reading& reading) {
    for (std::size_t channel = 0; channel < channels; channel += 2) {
        std::array<Two, 3> sums{};
        for (std::size_t n = 0; n < weights.size(); ++n) {
            const Two values = two_at(&(*row(n))[channel]);
            sums[0] += weights[n].value * values;
            sums[1] += weights[n].dx * values;
            sums[2] += weights[n].dy * values;
        }
        put_channels(channel, sums[0], sums[1], sums[2], reading);
    }
}

void check_indices(std::span<const std::uint32_t> indices, std::size_t count, bool may_be_none,
                   std::string_view section) {
    for (const std::uint32_t index : indices) {
        if (index >= count && !(may_be_none && index == no_index)) {
            throw_malformed(section, "names a node or a triangle that does not exist");
        }
    }
}

std::span<const Triangle> read_triangles(const Archive& archive, std::size_t nodes) {
    const std::span<const Triangle> triangles = archive.array<Triangle>("mesh.triangles");
    for (const Triangle& triangle : triangles) {
        check_indices(triangle.corners, nodes, false, "mesh.triangles");
        check_indices(triangle.across, triangles.size(), true, "mesh.triangles");
    }
    return triangles;
}

class MeshInterpolant final : public Interpolant {
public:
    MeshInterpolant(const Archive& archive, const KdTree& tree, const SeedPoints& seed_points)
        : kind_(archive.array<Scheme>("mesh.scheme", 1)[0].kind),
          measured_(archive.array<Frame>("plane.frame", 1)[0].measured != 0),
          tree_(tree),
          places_(seed_points.places()),
          values_(archive.array<Channels>("mesh.values", places_.size())),
          triangles_(read_triangles(archive, places_.size())),
          rings_(make_rings(places_, seed_points.zones(),
                            archive.array<NodeRecord>("mesh.nodes", places_.size()), triangles_)),
          patches_(archive.array<Channels>("mesh.patches", places_.size() * patch_size(kind_))) {
        if (kind_ > Scheme::rbf) {
            throw_malformed("mesh.scheme", "names an unknown interpolation");
        }
        if (kind_ == Scheme::rbf) {
            stencils_ = archive.array<Stencil>("mesh.stencils", places_.size());
        }
        if (archive.has("mesh.quality")) {
            quality_ = archive.array<double>("mesh.quality", places_.size());
        }
        if (archive.has("mesh.shore")) {
            shore_ = archive.array<std::uint32_t>("mesh.shore");
            check_indices(shore_, 3 * triangles_.size(), false, "mesh.shore");
        }
        for (const Ring& ring : rings_) {
            check_indices({&ring.record.triangle, 1}, triangles_.size(), true, "mesh.nodes");
        }
        for (const Stencil& stencil : stencils_) {
            check_indices(stencil, places_.size(), false, "mesh.stencils");
        }
    }

    bool read(const Coordinates& place, std::size_t channels, Cursor& cursor,
              Reading& reading) const noexcept override {
        if (measured_) {
            return read_among_data(place, channels, cursor, reading);
        }
        // The zone is known. The mesh goes on a little beyond its edges, which are chords of
        // curves.
        const std::uint32_t& node = cursor.seed_point;
        if (!settle(place, cursor) ||
            !(distance_squared(place, rings_[node].place) <= rings_[node].record.reach_squared)) {
            return false;
        }
        if (patch_size(kind_) > 0) {
            read_patch(place, node, channels, reading);
            return true;
        }
        return read_triangle(triangle_from(node, place), channels, reading);
    }

    bool solve_for_y(Coordinates& place, std::size_t channel, double value,
                     Cursor& cursor) const noexcept override {
        if (kind_ != Scheme::bicubic || !settle(place, cursor)) {
            return false;
        }
        const Ring& ring = rings_[cursor.seed_point];
        const double y = bicubic_root(&patches_[cursor.seed_point * patch_size(kind_)], channel,
                                      value, place.x - ring.place.x, place.y - ring.place.y);
        const bool near = y * y < ring.record.reach_squared;
        place.y = near ? ring.place.y + y : place.y;
        return near;
    }

    void prefetch(std::uint32_t seed_point) const noexcept override {
        __builtin_prefetch(&rings_[seed_point].place);
        __builtin_prefetch(&rings_[seed_point].pull_x);
    }

    void approach(const Coordinates& place, Cursor& cursor) const noexcept override {
        cursor.settled = move_to_nearest(place, cursor.zones, cursor.seed_point);
        if (cursor.settled) {
            const std::size_t size = patch_size(kind_);
#pragma GCC unroll 8
            for (const Channels& term : patches_.subspan(cursor.seed_point * size, size)) {
                __builtin_prefetch(&term, 0, 2);
            }
        }
    }

private:
    [[gnu::always_inline]] bool settle(const Coordinates& place, Cursor& cursor) const {
        return std::exchange(cursor.settled, false) ||
               move_to_nearest(place, cursor.zones, cursor.seed_point);
    }

    // Makes `node` the nearest one in these zones. Often it already is.
    [[gnu::always_inline]] bool move_to_nearest(const Coordinates& place, Zones zones,
                                                std::uint32_t& node) const {
        node = node != no_index && (rings_[node].zones & zones) != 0 ? walk(rings_, node, place)
                                                                     : no_index;
        return (node != no_index && (rings_[node].zones & zones) != 0) ||
               search(place, zones, node);
    }

    [[gnu::noinline]] bool search(const Coordinates& place, Zones zones,
                                  std::uint32_t& node) const {
        Neighbour nearest{};
        node = tree_.nearest(place, zones, {&nearest, 1}).empty() ? no_index : nearest.index;
        return node != no_index;
    }

    TriangleCoordinates triangle_from(std::uint32_t node, const Coordinates& place) const {
        return locate(triangles_, places_, rings_[node].record.triangle, place);
    }

    bool read_triangle(const TriangleCoordinates& within, std::size_t channels,
                       Reading& reading) const {
        if (within.triangle == no_index) {
            return false;
        }
        sum_terms(
            within.weights,
            [&](std::size_t n) { return &values_[triangles_[within.triangle].corners[n]]; },
            channels, reading);
        return true;
    }

    [[gnu::always_inline]] void read_patch(const Coordinates& place, std::uint32_t node,
                                           std::size_t channels, Reading& reading) const {
        const Channels* patch = &patches_[node * patch_size(kind_)];
        if (kind_ == Scheme::bicubic) {
            const Coordinates& centre = rings_[node].place;
            read_bicubic_(patch, place.x - centre.x, place.y - centre.y, channels, reading);
        } else {
            read_radial(patch, stencils_[node], place, channels, reading);
        }
    }

    [[gnu::noinline]] void read_radial(const Channels* patch, const Stencil& stencil,
                                       const Coordinates& place, std::size_t channels,
                                       Reading& reading) const {
        sum_terms(
            radial_terms(places_, stencil, place), [&](std::size_t n) { return patch + n; },
            channels, reading);
    }

    // Unless a dome has chosen the phase, the triangle does. Nothing lies beyond the triangles, but
    // for the slivers along the dome.
    [[gnu::noinline]] bool read_among_data(const Coordinates& place, std::size_t channels,
                                           Cursor& cursor, Reading& reading) const {
        TriangleCoordinates within;
        std::uint32_t& node = cursor.seed_point;
        const auto phases = static_cast<Zones>(cursor.zones & zone::single_phase);
        for (const Zones zones : {quality_.empty() ? Zones{0} : zone::two_phase, phases}) {
            if (zones != 0 && !within.inside() && move_to_nearest(place, zones, node)) {
                within = locate(triangles_, places_, rings_[node].record.triangle, place, zones);
            }
        }
        if (!within.inside() && node != no_index) {
            within = locate_offshore(triangles_, places_, shore_, place, phases);
        }
        if (!within.inside()) {
            return false;
        }
        const Triangle& triangle = triangles_[within.triangle];
        cursor.found = static_cast<Zones>(triangle.zones);
        cursor.Q = {};
        if (cursor.found == zone::two_phase && !quality_.empty()) {
            cursor.Q = constant(0);
            for (std::size_t n = 0; n < 3; ++n) {
                cursor.Q = cursor.Q + quality_[triangle.corners[n]] * within.weights[n];
            }
            cursor.Q.value = std::min(std::max(cursor.Q.value, 0.0), 1.0);
        }
        if ((rings_[node].zones & cursor.found) == 0 && !search(place, cursor.found, node)) {
            return false;
        }
        if (patch_size(kind_) == 0) {
            return read_triangle(within, channels, reading);
        }
        read_patch(place, node, channels, reading);
        return true;
    }

    std::uint32_t kind_;
    bool measured_;
    const KdTree& tree_;
    std::span<const Coordinates> places_;
    std::span<const Channels> values_;
    std::span<const Triangle> triangles_;
    std::vector<Ring> rings_;
    std::span<const Channels> patches_;
    std::span<const Stencil> stencils_;
    std::span<const double> quality_;
    std::span<const std::uint32_t> shore_;
    BicubicReader read_bicubic_ = bicubic_reader();
};

}  // namespace

std::array<Dual, patch_size(Scheme::rbf)> radial_terms(std::span<const Coordinates> places,
                                                       const Stencil& stencil,
                                                       Coordinates place) noexcept {
    std::array<Dual, patch_size(Scheme::rbf)> terms;
    for (std::size_t n = 0; n < stencil_size; ++n) {
        const Coordinates centre = places[stencil[n]];
        const double r = std::sqrt(distance_squared(place, centre));
        terms[n] = {r * r * r, 3 * r * (place.x - centre.x), 3 * r * (place.y - centre.y)};
    }
    const Dual x{place.x - places[stencil[0]].x, 1, 0};
    const Dual y{place.y - places[stencil[0]].y, 0, 1};
    std::ranges::copy(std::array{constant(1), x, y, x * x, x * y, y * y}, &terms[stencil_size]);
    return terms;
}

std::unique_ptr<const Interpolant> open_mesh_interpolant(const Archive& archive, const Info& info,
                                                         const SeedPoints& seed_points) {
    const KdTree* tree = seed_points.tree(info.native_pairs.front());
    if (tree == nullptr) {
        throw_malformed(SeedPoints::order_name(info.native_pairs.front()), "is missing");
    }
    return std::make_unique<MeshInterpolant>(archive, *tree, seed_points);
}

}  // namespace fluidtab::plane
