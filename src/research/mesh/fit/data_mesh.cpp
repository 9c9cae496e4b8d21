#include "research/mesh/fit/data_mesh.hpp"

namespace fluidtab::plane {
namespace {

// Over (p,T) the saturated phases share a place. Each moves this far to its own side of the line.
constexpr double twin_offset = 1e-7;
constexpr std::size_t most_bridging_nodes = 16;

// A node's channel from the closest triangle of `others` around it, or NaN.
double bridged_value(std::span<const Node> nodes, Coordinates place, std::size_t channel,
                     std::vector<std::uint32_t> others) {
    std::erase_if(others, [&](std::uint32_t n) { return std::isnan(nodes[n].values[channel]); });
    others.resize(std::min(others.size(), most_bridging_nodes));
    double best = no_value;
    double least = HUGE_VAL;
    for (std::size_t i = 0; i < others.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            for (std::size_t k = 0; k < j; ++k) {
                const std::array corners{&nodes[others[i]], &nodes[others[j]], &nodes[others[k]]};
                const auto weights =
                    barycentric({corners[0]->place, corners[1]->place, corners[2]->place}, place);
                double value = 0;
                double spread = 0;
                for (std::size_t n = 0; n < 3; ++n) {
                    value += weights[n].value * corners[n]->values[channel];
                    spread += weights[n].value >= -1e-6
                                  ? weights[n].value * distance_squared(corners[n]->place, place)
                                  : HUGE_VAL;
                }
                if (spread < least &&
                    (corners[0]->zones & corners[1]->zones & corners[2]->zones) != 0) {
                    least = spread;
                    best = value;
                }
            }
        }
    }
    return best;
}

}  // namespace

DataMesh::DataMesh(const DataPoints& points, std::span<const std::size_t> numbers,
                   const Layout& layout, Scheme scheme)
    : layout_(layout), frame_(points.frame), scheme_(scheme), has_gaps_(points.has_gaps) {
    if (points.has_dome) {
        std::vector<LocalState> saturated;
        for (const std::size_t number : numbers) {
            if (is_saturated(points.states[number])) {
                saturated.push_back(points.states[number]);
            }
        }
        dome_ = DataDome::fit(saturated, points.properties, points.supercritical);
    }
    for (const std::size_t number : numbers) {
        const LocalState& state = points.states[number];
        const Zones zones = points.zones[number];
        if (dome_ && dome_->closed() && is_saturated(state) && state.p.value >= dome_->ends().pc) {
            add_node(state, zones == zone::liquid ? zone::single_phase : 0);  // the critical point
        } else {
            add_node(state, zones & zone::single_phase);
            add_node(state, points.has_dome ? 0 : zones & zone::two_phase);
        }
    }
    if (dome_) {
        // These make each phase's edge follow its curve. Too many would fill a patch's stencil.
        // Over (p,T) no dome keeps the other phase's points from cutting that edge.
        const std::size_t pieces = scheme.kind != Scheme::linear     ? 3
                                   : layout.pair() == by_temperature ? 32
                                                                     : 8;
        for (const LocalState& state : dome_->between_rows(pieces)) {
            add_node(state, state.Q.value == 0 ? zone::liquid : zone::vapour);
        }
    }
    triangles_ = triangulate(nodes_);
    for (Triangle& triangle : triangles_) {
        // Among points of one saturation curve alone, it lies where that curve is hollow.
        const auto [a, b, c] = triangle.corners;
        if ((triangle.zones == zone::two_phase || dome_) && on_line(a) && on_line(b) &&
            on_line(c) && (dome_ || (quality_[a] == quality_[b] && quality_[a] == quality_[c]))) {
            triangle.zones = 0;
        }
    }
    if (has_gaps_) {
        bridge_gaps();
    }
}

void DataMesh::add_node(const LocalState& state, Zones zones) {
    const auto [x, y] = layout_.coordinates(state);
    Coordinates place{x.value, y.value};
    if (zones == 0 || !std::isfinite(place.x + place.y)) {
        return;
    }
    if (layout_.pair() == by_temperature && is_saturated(state) && zones != zone::single_phase) {
        // Roughly along the line, on which p grows as T^10.
        const Coordinates next = layout_.place(state.p.value * 1.001, state.T.value * 1.0001);
        const double step = (zones == zone::liquid ? 1 : -1) * twin_offset /
                            std::sqrt(distance_squared(place, next));
        const auto moved = [](double at, double by) {
            return at > 1e-6 && at < 1 - 1e-6 ? at + by : at;
        };
        place = {moved(place.x, step * (next.y - place.y)), place.y - step * (next.x - place.x)};
    }
    nodes_.push_back({place, layout_.encode(state).value, zones});
    quality_.push_back(state.Q.value);
}

std::vector<std::uint32_t> DataMesh::shore() const {
    std::vector<std::uint32_t> edges;
    for (std::uint32_t index = 0; index < triangles_.size(); ++index) {
        const Triangle& triangle = triangles_[index];
        for (std::uint32_t n = 0; n < 3 && triangle.zones != 0; ++n) {
            const std::uint32_t across = triangle.across[n];
            if (on_line(triangle.corners[(n + 1) % 3]) && on_line(triangle.corners[(n + 2) % 3]) &&
                (across == no_index || triangles_[across].zones == 0)) {
                edges.push_back(3 * index + n);
            }
        }
    }
    return edges;
}

// Only a node's own neighbours give it a value, so a wide gap stays one.
void DataMesh::bridge_gaps() {
    std::vector<std::vector<std::uint32_t>> adjacent(nodes_.size());
    for (const Triangle& triangle : triangles_) {
        for (std::size_t n = 0; n < 6 && triangle.zones != 0; ++n) {
            const auto [node, other] = directed_edge(triangle, n);
            if (std::ranges::find(adjacent[node], other) == adjacent[node].end()) {
                adjacent[node].push_back(other);
            }
        }
    }
    const std::vector<Node> given = nodes_;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
        for (std::size_t channel = 0; channel < all_channels; ++channel) {
            if (double& value = nodes_[node].values[channel]; std::isnan(value)) {
                value = bridged_value(given, given[node].place, channel, adjacent[node]);
            }
        }
    }
}

ArchiveWriter DataMesh::write(std::span<const Pair> pairs,
                              const std::function<void()>& poll) const {
    ArchiveWriter archive;
    archive.put("plane.frame", std::array{frame_});
    write_mesh(archive, mesh(), pairs, poll);
    if (std::ranges::find(nodes_, zone::two_phase, &Node::zones) != nodes_.end()) {
        archive.put("mesh.quality", quality_);
    }
    if (dome_) {
        dome_->write(archive);
        archive.put("mesh.shore", shore());
    }
    if (has_gaps_ || dome_) {
        archive.put("plane.gaps", std::array{std::uint8_t{1}});
    }
    return archive;
}

}  // namespace fluidtab::plane
