#include "research/grid/grid_interpolants.hpp"
#include "research/grid/quadtree_index.hpp"

namespace fluidtab::plane {
namespace {

template <std::size_t Order>
class QuadtreeInterpolant final : public Interpolant {
public:
    explicit QuadtreeInterpolant(const Archive& archive)
        : index_{archive.array<std::uint32_t>("quadtree.index"),
                 archive.array<std::uint32_t>("quadtree.top_level", 1)[0]},
          patches_(archive.array<std::array<Channels, Order * Order>>("quadtree.patches")) {
        if (!index_.valid(patches_.size())) {
            throw_malformed("quadtree.index", "names a block or a patch that does not exist");
        }
    }

    bool read(const Coordinates& place, std::size_t channels, Cursor& cursor,
              Reading& reading) const noexcept override {
        const std::uint32_t entry = index_.find(place);
        const unsigned level = QuadtreeIndex::level_of(entry);
        const QuadtreeIndex::Sides sides = QuadtreeIndex::sides_of(entry);
        const bool second =
            sides == QuadtreeIndex::liquid_then_vapour && cursor.zones == zone::vapour;
        const std::size_t patch = QuadtreeIndex::patch_of(entry) + (second ? 1 : 0);
        if (level > QuadtreeIndex::max_depth ||
            (sides != QuadtreeIndex::one_for_all && (sides & cursor.zones) == 0)) {
            return false;
        }
        const std::size_t cells = std::size_t{1} << level;
        const auto weights = [cells, rate = static_cast<double>(cells)](double at) {
            return bernstein<Order>(at * rate - static_cast<double>(index_below(at * rate, cells)),
                                    rate);
        };
        blend([&](std::size_t i) { return &patches_[patch][i * Order]; }, weights(place.x),
              weights(place.y), channels, reading);
        return true;
    }

private:
    QuadtreeIndex index_;
    std::span<const std::array<Channels, Order * Order>> patches_;
};

}  // namespace

template <std::size_t Order>
std::unique_ptr<const Interpolant> open_quadtree(const Archive& archive, const Info& /*info*/,
                                                 const SeedPoints& /*seed_points*/) {
    return std::make_unique<QuadtreeInterpolant<Order>>(archive);
}

template std::unique_ptr<const Interpolant> open_quadtree<2>(const Archive&, const Info&,
                                                             const SeedPoints&);
template std::unique_ptr<const Interpolant> open_quadtree<4>(const Archive&, const Info&,
                                                             const SeedPoints&);

}  // namespace fluidtab::plane
