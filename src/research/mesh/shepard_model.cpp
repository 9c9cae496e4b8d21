// Shepard's average: the nearest nodes in the plane of the input pair, weighted by inverse
// distance (Madan 2018, eq. 2.14). It is flat at every node, so it can be neither differentiated
// nor inverted.
#include <utility>

#include "research/mesh/mesh_interpolant.hpp"

namespace fluidtab::plane {
namespace {

class ShepardModel final : public PlaneModel {
public:
    ShepardModel(Archive file, Info description, Scheme scheme)
        : PlaneModel(std::move(file), std::move(description), open_mesh_interpolant),
          scheme_(scheme),
          values_(archive().array<Channels>("mesh.values")),
          inland_(archive().array<std::uint16_t>("mesh.inland", values_.size())) {
        if (scheme.neighbours == 0 || scheme.neighbours > max_neighbours) {
            throw_malformed("mesh.scheme", "has a number of neighbours that is not possible");
        }
    }

    Status interpolate(const Query& query, Needs needs, bool bounded, Cursor& cursor,
                       LocalState& state) const noexcept override {
        // Among measured states the triangles decide the zone, and they give all slopes.
        const bool linear_first = needs.slopes || frame().measured != 0;
        Status status = Status::ok;
        if (linear_first) {
            status = PlaneModel::interpolate(query, needs, bounded, cursor, state);
        }
        std::array<Neighbour, max_neighbours> room;
        const std::span<const Neighbour> neighbours =
            seed_points()
                .tree(query.pair)
                ->stencil(search_place(query), cursor.found != 0 ? cursor.found : cursor.zones,
                          std::span(room).first(scheme_.neighbours));
        if (neighbours.empty()) {
            return Status::not_covered;
        }
        // An average cannot leave the range, so near an edge it takes the triangles to tell.
        if (!linear_first && bounded && near_an_edge(query.pair, neighbours[0])) {
            status = PlaneModel::interpolate(query, needs, bounded, cursor, state);
        }
        Channels averages;
        const Query at = average(neighbours, averages);
        layout().decode_values(at, averages, channels_for(needs), state);
        return status;
    }

private:
    void read_lanes(std::span<Lane> lanes, Needs needs) const noexcept override {
        const Pair pair = lanes.front().query.pair;
        const KdTree& tree = *seed_points().tree(pair);
        for (Lane& lane : lanes) {
            lane.place = search_place(lane.query);
            lane.stage = Lane::given_up;
        }
        if (needs.slopes || scheme_.neighbours > Strips::most_neighbours) {
            return;
        }
        const auto stencil_of = [&](Lane& lane) {
            return std::span(lane.neighbours).first(scheme_.neighbours);
        };
        for (Lane& lane : lanes) {
            if (tree.stencil(lane.place, lane.zones, stencil_of(lane)).size() ==
                    scheme_.neighbours &&
                !near_an_edge(pair, lane.neighbours[0])) {
                lane.stage = Lane::done;
                for (const Neighbour& neighbour : stencil_of(lane)) {
                    __builtin_prefetch(&values_[neighbour.index]);
                    __builtin_prefetch(&seed_points().places()[neighbour.index]);
                }
            }
        }
        for (Lane& lane : lanes) {
            if (lane.stage == Lane::done) {
                lane.at = average(stencil_of(lane), lane.reading.value);
            }
        }
    }

    // The range is a rectangle in (p,T), so there the inputs themselves tell.
    bool near_an_edge(Pair pair, const Neighbour& nearest) const {
        return pair != by_temperature && (inland_[nearest.index] >> pair_index(pair) & 1) == 0;
    }

    // Returns the average of the nodes' places.
    Query average(std::span<const Neighbour> neighbours, Channels& channels) const {
        std::array<Two, all_channels / 2> sums{};
        Two place{};
        double total = 0;
        for (const Neighbour& neighbour : neighbours) {
            // Relative to the nearest, so that a query on a node has that node's values.
            const double ratio =
                (neighbours[0].distance_squared + 1e-300) / (neighbour.distance_squared + 1e-300);
            const double weight = scheme_.power == 2 ? ratio : std::pow(ratio, scheme_.power / 2);
            const Coordinates own = seed_points().places()[neighbour.index];
            place += weight * Two{own.x, own.y};
            for (std::size_t n = 0; n < sums.size(); ++n) {
                sums[n] += weight * two_at(&values_[neighbour.index][2 * n]);
            }
            total += weight;
        }
        const double share = 1 / total;
        for (Two& sum : sums) {
            sum *= share;
        }
        std::memcpy(channels.data(), sums.data(), sizeof channels);
        return layout().query({share * place[0], share * place[1]});
    }

    Scheme scheme_;
    std::span<const Channels> values_;
    // Bit n: in the plane of state_pairs[n], every place nearest to this node is in the range.
    std::span<const std::uint16_t> inland_;
};

}  // namespace

std::shared_ptr<const PlaneModel> open_mesh(Archive archive, Info info) {
    const Scheme scheme = archive.array<Scheme>("mesh.scheme", 1)[0];
    if (scheme.kind == Scheme::shepard) {
        return std::make_shared<ShepardModel>(std::move(archive), std::move(info), scheme);
    }
    return std::make_shared<PlaneModel>(std::move(archive), std::move(info), open_mesh_interpolant);
}

}  // namespace fluidtab::plane
