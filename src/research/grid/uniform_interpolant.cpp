#include "research/grid/grid_interpolants.hpp"

namespace fluidtab::plane {
namespace {

// Each line of constant x keeps only the nodes that the range needs. Over (p,T) it keeps two runs,
// for the liquid and the vapour, which overlap around the saturation line.
class UniformInterpolant final : public Interpolant {
public:
    explicit UniformInterpolant(const Archive& archive)
        : origins_(archive.array<std::array<std::uint32_t, 2>>("uniform.origins")),
          cells_(archive.array<Zones>("uniform.cells")),
          nodes_(archive.array<Channels>("uniform.nodes")) {
        if (origins_.size() < 2 || cells_.empty() || cells_.size() % (origins_.size() - 1) != 0) {
            throw_malformed("uniform.cells", "is no rectangle");
        }
        columns_ = origins_.size() - 1;
        rows_ = cells_.size() / columns_;
        for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
            for (const Zones part : {zone::liquid, static_cast<Zones>(~zone::liquid)}) {
                const auto [left, right] = first_nodes(cell / rows_, cell % rows_, part);
                if ((cells_[cell] & part) != 0 && std::max(left, right) + 1 >= nodes_.size()) {
                    throw_malformed("uniform.origins", "names a node that does not exist");
                }
            }
        }
    }

    bool read(const Coordinates& place, std::size_t channels, Cursor& cursor,
              Reading& reading) const noexcept override {
        const Coordinates rate{static_cast<double>(columns_), static_cast<double>(rows_)};
        const std::size_t i = index_below(place.x * rate.x, columns_);
        const std::size_t j = index_below(place.y * rate.y, rows_);
        const Zones zones = cells_[i * rows_ + j] & cursor.zones;
        if (zones == 0) {
            return false;
        }
        const std::array<std::size_t, 2> first = first_nodes(i, j, zones);
        blend([&](std::size_t line) { return &nodes_[first[line]]; },
              bernstein<2>(place.x * rate.x - static_cast<double>(i), rate.x),
              bernstein<2>(place.y * rate.y - static_cast<double>(j), rate.y), channels, reading);
        return true;
    }

private:
    // The lower node on either side of a cell.
    std::array<std::size_t, 2> first_nodes(std::size_t i, std::size_t j, Zones zones) const {
        const std::size_t run = (zones & zone::liquid) != 0 ? 0 : 1;
        return {static_cast<std::uint32_t>(origins_[i][run] + j),
                static_cast<std::uint32_t>(origins_[i + 1][run] + j)};
    }

    // Per line and run: where the node with j = 0 would be, modulo 2^32.
    std::span<const std::array<std::uint32_t, 2>> origins_;
    std::span<const Zones> cells_;
    std::span<const Channels> nodes_;
    std::size_t columns_;
    std::size_t rows_;
};

}  // namespace

std::unique_ptr<const Interpolant> open_uniform(const Archive& archive, const Info& /*info*/,
                                                const SeedPoints& /*seed_points*/) {
    return std::make_unique<UniformInterpolant>(archive);
}

}  // namespace fluidtab::plane
