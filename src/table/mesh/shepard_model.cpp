// Shepard's average: the nearest nodes in the plane of the input pair, weighted by inverse
// distance (Madan 2018, eq. 2.14). It is flat at every node, so it can be neither differentiated
// nor inverted.
#include <utility>

#include "table/mesh/mesh_sheet.hpp"

namespace fluidtab::plane {
namespace {

class ShepardModel final : public PlaneModel {
public:
    ShepardModel(Archive file, Info description, Scheme scheme)
        : PlaneModel(std::move(file), std::move(description), open_mesh_sheet),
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
            landmarks()
                .tree(query.pair)
                ->stencil(query.pair == layout().pair() ? layout().place(query.first, query.second)
                                                        : landmarks().keys(query),
                          cursor.found != 0 ? cursor.found : cursor.zones,
                          std::span(room).first(scheme_.neighbours));
        if (neighbours.empty()) {
            return Status::not_covered;
        }
        // An average cannot leave the range, so near an edge it takes the triangles to tell.
        if (!linear_first && bounded && query.pair != by_temperature &&
            (inland_[neighbours[0].index] >> pair_index(query.pair) & 1) == 0) {
            status = PlaneModel::interpolate(query, needs, bounded, cursor, state);
        }
        if (needs.slopes) {
            LocalState averaged;
            average(neighbours, channels_for(needs), averaged);
            for (const auto member : interpolated_members) {
                (state.*member).value = (averaged.*member).value;
            }
        } else {
            average(neighbours, channels_for(needs), state);
        }
        return status;
    }

private:
    void average(std::span<const Neighbour> neighbours, std::size_t channels,
                 LocalState& state) const {
        Reading reading;
        Place place{0, 0};
        double total = 0;
        for (const Neighbour& neighbour : neighbours) {
            // Relative to the nearest, so that a query on a node has that node's values.
            const double ratio = total == 0 ? 1
                                            : neighbours[0].distance_squared /
                                                  std::max(neighbour.distance_squared, 1e-300);
            const double weight = scheme_.power == 2 ? ratio : std::pow(ratio, scheme_.power / 2);
            const Place own = landmarks().places()[neighbour.index];
            place = {place.x + weight * own.x, place.y + weight * own.y};
            for (std::size_t n = 0; n < all_channels; ++n) {
                reading.value[n] += weight * values_[neighbour.index][n];
            }
            total += weight;
        }
        for (double& value : reading.value) {
            value *= 1 / total;
        }
        layout().decode(layout().query({place.x / total, place.y / total}), reading, channels,
                        state);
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
    return std::make_shared<PlaneModel>(std::move(archive), std::move(info), open_mesh_sheet);
}

}  // namespace fluidtab::plane
