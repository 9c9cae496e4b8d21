#include "table/mesh/mesh_sheet.hpp"

namespace fluidtab::plane {
namespace {

void add_term(Dual weight, const Channels& values, std::size_t channels, Reading& sum) {
    for (std::size_t n = 0; n < channels; ++n) {
        sum.value[n] += weight.value * values[n];
        sum.dx[n] += weight.dx * values[n];
        sum.dy[n] += weight.dy * values[n];
    }
}

Weights<4> powers_of(double t) { return {{1, t, t * t, t * t * t}, {0, 1, 2 * t, 3 * t * t}}; }

class MeshSheet final : public Sheet {
public:
    MeshSheet(const Archive& archive, const KdTree& tree, const Landmarks& landmarks)
        : kind_(archive.array<Scheme>("mesh.scheme", 1)[0].kind),
          measured_(archive.array<Frame>("plane.frame", 1)[0].measured != 0),
          tree_(tree),
          places_(landmarks.places()),
          zones_(landmarks.zones()),
          nodes_(archive.array<NodeRecord>("mesh.nodes", places_.size())),
          values_(archive.array<Channels>("mesh.values", places_.size())),
          triangles_(archive.array<Triangle>("mesh.triangles")),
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
        const auto check = [&](std::span<const std::uint32_t> nodes, std::string_view section) {
            if (*std::max_element(nodes.begin(), nodes.end()) >= places_.size()) {
                throw_malformed(section, "names a node that does not exist");
            }
        };
        for (const Triangle& triangle : triangles_) {
            check(triangle.corners, "mesh.triangles");
        }
        for (const Stencil& stencil : stencils_) {
            check(stencil, "mesh.stencils");
        }
    }

    bool read(Place place, std::size_t channels, Cursor& cursor,
              Reading& reading) const noexcept override {
        TrianglePlace within;
        if (!(measured_ ? find_among_data(place, cursor, within) : find(place, cursor, within))) {
            return false;
        }
        const std::size_t node = cursor.landmark;
        const Channels* patch = patches_.data() + node * patch_size(kind_);
        if (kind_ == Scheme::bicubic) {
            blend([&](std::size_t i) { return patch + 4 * i; },
                  powers_of(place.x - places_[node].x), powers_of(place.y - places_[node].y),
                  channels, reading);
            return true;
        }
        reading = {};
        if (kind_ == Scheme::rbf) {
            for (const Dual term : radial_terms(places_, stencils_[node], place)) {
                add_term(term, *patch++, channels, reading);
            }
            return true;
        }
        for (std::size_t n = 0; n < 3; ++n) {
            add_term(within.weights[n], values_[triangles_[within.triangle].corners[n]], channels,
                     reading);
        }
        return true;
    }

private:
    // Makes `node` the nearest one in these zones. Often it already is.
    bool move_to_nearest(Place place, Zones zones, std::uint32_t& node) const {
        if (node < nodes_.size() && (zones_[node] & zones) != 0 &&
            distance_squared(place, places_[node]) < nodes_[node].own_squared) {
            return true;
        }
        Neighbour nearest{.index = no_index};
        tree_.nearest(place, zones, {&nearest, 1});
        node = nearest.index;
        return node != no_index;
    }

    // The zone is known. The mesh goes on a little beyond its edges, which are chords of curves.
    bool find(Place place, Cursor& cursor, TrianglePlace& within) const {
        std::uint32_t& node = cursor.landmark;
        if (!move_to_nearest(place, cursor.zones, node) ||
            !(distance_squared(place, places_[node]) <= nodes_[node].reach_squared)) {
            return false;
        }
        if (patch_size(kind_) > 0) {
            return true;
        }
        within = locate(triangles_, places_, nodes_[node].triangle, place);
        return within.triangle != no_index;
    }

    // The triangle decides the zone, and nothing lies beyond the triangles.
    bool find_among_data(Place place, Cursor& cursor, TrianglePlace& within) const {
        std::uint32_t& node = cursor.landmark;
        for (const Zones zones :
             {quality_.empty() ? Zones{0} : zone::mixture, zone::single_phase}) {
            if (zones != 0 && !within.inside() && move_to_nearest(place, zones, node)) {
                within = locate(triangles_, places_, nodes_[node].triangle, place);
            }
        }
        if (!within.inside()) {
            return false;
        }
        const Triangle& triangle = triangles_[within.triangle];
        cursor.found = static_cast<Zones>(triangle.zones);
        cursor.Q = {};
        if (cursor.found == zone::mixture && !quality_.empty()) {
            cursor.Q = constant(0);
            for (std::size_t n = 0; n < 3; ++n) {
                cursor.Q = cursor.Q + quality_[triangle.corners[n]] * within.weights[n];
            }
            cursor.Q.value = std::min(std::max(cursor.Q.value, 0.0), 1.0);
        }
        return (zones_[node] & cursor.found) != 0 || move_to_nearest(place, cursor.found, node);
    }

    std::uint32_t kind_;
    bool measured_;
    const KdTree& tree_;
    std::span<const Place> places_;
    std::span<const Zones> zones_;
    std::span<const NodeRecord> nodes_;
    std::span<const Channels> values_;
    std::span<const Triangle> triangles_;
    std::span<const Channels> patches_;
    std::span<const Stencil> stencils_;
    std::span<const double> quality_;
};

}  // namespace

std::array<Dual, patch_size(Scheme::rbf)> radial_terms(std::span<const Place> places,
                                                       const Stencil& stencil,
                                                       Place place) noexcept {
    std::array<Dual, patch_size(Scheme::rbf)> terms;
    for (std::size_t n = 0; n < stencil_size; ++n) {
        const Place centre = places[stencil[n]];
        const double r = std::sqrt(distance_squared(place, centre));
        terms[n] = {r * r * r, 3 * r * (place.x - centre.x), 3 * r * (place.y - centre.y)};
    }
    const Dual x{place.x - places[stencil[0]].x, 1, 0};
    const Dual y{place.y - places[stencil[0]].y, 0, 1};
    std::ranges::copy(std::array{constant(1), x, y, x * x, x * y, y * y}, &terms[stencil_size]);
    return terms;
}

std::unique_ptr<const Sheet> open_mesh_sheet(const Archive& archive, const Info& info,
                                             const Landmarks& landmarks) {
    const KdTree* tree = landmarks.tree(info.native_pairs.front());
    if (tree == nullptr) {
        throw_malformed(Landmarks::order_name(info.native_pairs.front()), "is missing");
    }
    return std::make_unique<MeshSheet>(archive, *tree, landmarks);
}

}  // namespace fluidtab::plane
